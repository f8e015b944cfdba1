find_package(Python3 3.9 QUIET COMPONENTS Interpreter)
if(NOT Python3_FOUND OR NOT VKMETAL_VULKAN_REGISTRY)
    vkmetal_skip("the test against the Vulkan registry" "python3 and libvulkan-dev")
    return()
endif()

# A driver test, so that it runs in the builds that have the newest registry.
vkmetal_add_driver_test(NAME registry.every_command_is_followed_harmless_or_reported
    DRIVERS ${VKMETAL_FIRST_DRIVER} LABELS no_asan no_tsan no_coverage
    COMMAND ${Python3_EXECUTABLE} -B ${CMAKE_CURRENT_SOURCE_DIR}/test_registry.py
    ENVIRONMENT VULKAN_REGISTRY=${VKMETAL_VULKAN_REGISTRY})
