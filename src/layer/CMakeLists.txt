add_subdirectory(dump)

file(GLOB sources CONFIGURE_DEPENDS backing/*.c checks/*.c core/*.c entry/*.c events/*.c export/*.c handles/*.c
    queue/*.c recording/*.c resources/*.c util/*.c)
add_library(vkmetal_layer MODULE ${sources})
set_target_properties(vkmetal_layer PROPERTIES OUTPUT_NAME VkLayer_vkmetal
    SUFFIX ${CMAKE_SHARED_LIBRARY_SUFFIX})
target_include_directories(vkmetal_layer PRIVATE . ..)
target_link_libraries(vkmetal_layer PRIVATE vkmetal vkmetal_settings vkmetal_dump Vulkan::Headers
    Threads::Threads ${CMAKE_DL_LIBS})
install(TARGETS vkmetal_layer LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR})
