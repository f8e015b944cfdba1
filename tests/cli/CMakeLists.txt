set(here ${CMAKE_CURRENT_SOURCE_DIR})
set(vkmetal $<TARGET_FILE:vkmetal_cli>)

# ThreadSanitizer holds back a signal that arrives during waitpid, and the command has one thread.
vkmetal_add_test(NAME cli.run LABELS no_tsan
    COMMAND bash ${here}/run.sh ${vkmetal} ${PROJECT_VERSION})
vkmetal_add_driver_test(NAME cli.info COMMAND bash ${here}/info.sh ${vkmetal})

# They are not built with our sanitizers, so they cannot load a layer that is.
vkmetal_find_programs(found "the tests with Khronos' tools" "vulkan-tools and xvfb"
    vulkaninfo vkcube Xvfb)
if(found)
    vkmetal_add_driver_test(NAME cli.khronos_tools LABELS no_asan no_tsan
        COMMAND bash ${here}/khronos_tools.sh ${vkmetal})
endif()

if(TARGET example_common)
    add_executable(cli_client client.c)
    target_link_libraries(cli_client PRIVATE example_common)
    target_include_directories(cli_client PRIVATE ${PROJECT_SOURCE_DIR}/src)
    vkmetal_add_driver_test(NAME cli.layer COMMAND bash ${here}/layer.sh ${vkmetal}
        $<TARGET_FILE:cli_client> $<TARGET_FILE:png_tool>)
endif()
