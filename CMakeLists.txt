cmake_minimum_required(VERSION 3.21)
project(vkmetal VERSION 0.1.0 LANGUAGES C
    DESCRIPTION "VK_EXT_metal_objects and VK_EXT_external_memory_metal for any Vulkan driver")

include(cmake/Options.cmake)
include(cmake/Layout.cmake)
include(cmake/Requirements.cmake)
include(cmake/SettingsTable.cmake)

find_package(Threads REQUIRED)
find_package(Vulkan REQUIRED)

if(VKMETAL_BUILD_TESTS)
    enable_testing()
endif()

foreach(part src/hostmetal src/bridge src/settings src/layer src/cli conformance examples tests bench)
    if(EXISTS ${PROJECT_SOURCE_DIR}/${part}/CMakeLists.txt)
        add_subdirectory(${part})
    endif()
endforeach()

if(TARGET vkmetal_layer)
    include(cmake/Manifest.cmake)
endif()
