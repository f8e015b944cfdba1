cmake_minimum_required(VERSION 3.21)
project(vkmetal VERSION 0.1.0 LANGUAGES C
    DESCRIPTION "VK_EXT_metal_objects and VK_EXT_external_memory_metal for any Vulkan driver")

include(cmake/Options.cmake)
include(cmake/Layout.cmake)
include(cmake/Requirements.cmake)
include(cmake/SettingsTable.cmake)

find_package(Threads REQUIRED)
find_package(Vulkan REQUIRED)
vkmetal_require_vulkan_headers(1.3.239)

if(NOT APPLE)
    add_subdirectory(src/hostmetal)
endif()
add_subdirectory(src/bridge)
add_subdirectory(src/settings)
add_subdirectory(src/layer)
add_subdirectory(src/cli)
add_subdirectory(conformance)

include(cmake/Manifest.cmake)
include(cmake/Targets.cmake)
include(cmake/Packages.cmake)

if(VKMETAL_BUILD_EXAMPLES)
    add_subdirectory(examples)
endif()
if(VKMETAL_BUILD_TESTS)
    enable_testing()
    add_subdirectory(tests)
    add_subdirectory(bench)
endif()
