find_package(PNG QUIET)
find_program(GLSLANG glslangValidator)
if(NOT TARGET hostmetal)
    return()
elseif(NOT VKMETAL_OBJC_COMPILER OR NOT PNG_FOUND OR NOT GLSLANG)
    vkmetal_skip("the example with Metal shaders" "clang, libpng-dev and glslang-tools")
    return()
endif()

add_custom_command(OUTPUT stripes_frag.h DEPENDS stripes.frag VERBATIM COMMAND ${GLSLANG} --quiet -V
    --vn stripes_frag -o stripes_frag.h ${CMAKE_CURRENT_SOURCE_DIR}/stripes.frag)
configure_file(shaders.metal shaders.metal COPYONLY)

vkmetal_compile_objc(object metal.m -fobjc-arc)
add_executable(shaders_example main.c ${object} stripes_frag.h)
set_target_properties(shaders_example PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
target_include_directories(shaders_example PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(shaders_example PRIVATE example_common)
