if(NOT TARGET example_common)
    return()
endif()

add_executable(png_tool png_tool.c)
find_package(PNG REQUIRED)
target_link_libraries(png_tool PRIVATE PNG::PNG)

vkmetal_add_driver_test(NAME examples TIMEOUT 900
    COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/examples.sh $<TARGET_FILE:vkmetal_cli>
        $<TARGET_FILE_DIR:filter> $<TARGET_FILE:png_tool>)
