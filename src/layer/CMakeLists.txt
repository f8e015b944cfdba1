add_subdirectory(dump)

file(GLOB sources CONFIGURE_DEPENDS backing/*.c checks/*.c core/*.c entry/*.c events/*.c export/*.c handles/*.c
    queue/*.c recording/*.c resources/*.c util/*.c)
add_library(vkmetal_layer MODULE ${sources})
set_target_properties(vkmetal_layer PROPERTIES OUTPUT_NAME VkLayer_vkmetal
    SUFFIX ${CMAKE_SHARED_LIBRARY_SUFFIX})
target_include_directories(vkmetal_layer PRIVATE . ..)
target_link_libraries(vkmetal_layer PRIVATE vkmetal vkmetal_settings vkmetal_dump Vulkan::Headers
    Threads::Threads ${CMAKE_DL_LIBS})
# A hook is many small steps in as many files, and inlining them takes a sixth off an import.
if(CMAKE_C_COMPILER_ID STREQUAL GNU AND NOT VKMETAL_SANITIZE AND NOT VKMETAL_COVERAGE)
    include(CheckIPOSupported)
    check_ipo_supported(RESULT can_inline_across_files LANGUAGES C)
    set_target_properties(vkmetal_layer PROPERTIES
        INTERPROCEDURAL_OPTIMIZATION_RELEASE ${can_inline_across_files}
        INTERPROCEDURAL_OPTIMIZATION_RELWITHDEBINFO ${can_inline_across_files})
    target_compile_options(vkmetal_layer PRIVATE -fno-plt $<$<CONFIG:RelWithDebInfo>:-O3>)
endif()
install(TARGETS vkmetal_layer LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR})
