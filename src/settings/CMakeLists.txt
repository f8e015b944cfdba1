file(CONFIGURE OUTPUT table.inc CONTENT "@VKMETAL_SETTINGS_C@" @ONLY)

add_library(vkmetal_settings STATIC file.c home.c settings.c structures.c table.c text.c)
target_include_directories(vkmetal_settings
    PUBLIC ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR}/include
    PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(vkmetal_settings PUBLIC Vulkan::Headers)
