# Built as part of vkmetal, or alone against an installed one: cmake -S examples -B DIR
cmake_minimum_required(VERSION 3.21)
if(NOT TARGET vkmetal::vkmetal)
    project(vkmetal_examples LANGUAGES C)
    find_package(vkmetal REQUIRED)
    find_package(Threads REQUIRED)
    find_package(PNG REQUIRED)
    find_program(GLSLANG glslangValidator REQUIRED)
else()
    set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
    file(GLOB other_languages CONFIGURE_DEPENDS */CMakeLists.txt)
    foreach(list_file IN LISTS other_languages)
        cmake_path(GET list_file PARENT_PATH folder)
        add_subdirectory(${folder})
    endforeach()

    find_package(PNG QUIET)
    find_program(GLSLANG glslangValidator)
    if(NOT PNG_FOUND OR NOT GLSLANG)
        vkmetal_skip("the examples" "libpng-dev and glslang-tools")
        return()
    endif()
endif()

# Compiles NAME.STAGE to the array NAME_STAGE in NAME_STAGE.h.
function(add_shader target source)
    cmake_path(GET source FILENAME name)
    string(REPLACE "." "_" name ${name})
    add_custom_command(OUTPUT ${name}.h DEPENDS ${source} VERBATIM
        COMMAND ${GLSLANG} --quiet -V --vn ${name} -o ${name}.h
            ${CMAKE_CURRENT_SOURCE_DIR}/${source})
    target_sources(${target} PRIVATE ${name}.h)
endfunction()

add_library(example_common STATIC
    common/gpu.c common/image.c common/pass.c common/picture.c common/program.c)
add_shader(example_common common/fullscreen.vert)
target_include_directories(example_common PUBLIC . ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(example_common PUBLIC vkmetal::vkmetal Vulkan::Vulkan PNG::PNG)

add_executable(filter filter/main.c filter/reference.c filter/scene.c)
add_shader(filter filter/cartoon.frag)
target_link_libraries(filter PRIVATE example_common m)

add_executable(player player/main.c player/decoder.c)
add_shader(player player/nv12.frag)
target_link_libraries(player PRIVATE example_common Threads::Threads)

# macOS sends shared events over XPC, not over a socket.
if(NOT APPLE)
    add_executable(two_processes two_processes/main.c two_processes/channel.c
        two_processes/consumer.c two_processes/renderer.c)
    add_shader(two_processes two_processes/rings.frag)
    target_link_libraries(two_processes PRIVATE example_common)
endif()
