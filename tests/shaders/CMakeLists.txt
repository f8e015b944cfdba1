if(NOT TARGET hostmetal_test_objects)
    return()
endif()

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
set(CMAKE_ARCHIVE_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
set(objc_flags -I${PROJECT_SOURCE_DIR}/tests "-DSOURCE_FOLDER=\"${CMAKE_CURRENT_SOURCE_DIR}\"")
set(cache HOSTMETAL_SHADER_CACHE=${CMAKE_CURRENT_BINARY_DIR}/cache)
add_custom_target(shader_tests)

vkmetal_compile_objc(support support.m ${objc_flags})
add_library(shader_test_support STATIC ${support})
set_target_properties(shader_test_support PROPERTIES LINKER_LANGUAGE C)
foreach(name library cache compute texture draw raster variant overrun)
    vkmetal_compile_objc(object ${name}_test.m ${objc_flags})
    add_executable(shaders_${name}_test ${object})
    set_target_properties(shaders_${name}_test PROPERTIES LINKER_LANGUAGE C)
    target_link_libraries(shaders_${name}_test PRIVATE hostmetal_test_support unit_test
        shader_test_support hostmetal_test_objects vkmetal m)
    add_dependencies(shader_tests shaders_${name}_test)
    if(NOT name STREQUAL overrun)
        vkmetal_add_test(NAME shaders.${name} COMMAND shaders_${name}_test LABELS shaders
            ENVIRONMENT ${cache})
    endif()
endforeach()

if(VKMETAL_SANITIZE MATCHES address AND CMAKE_C_COMPILER_ID MATCHES Clang)
    vkmetal_add_test(NAME shaders.overrun COMMAND shaders_overrun_test LABELS shaders
        ENVIRONMENT ${cache})
    set_tests_properties(shaders.overrun PROPERTIES
        PASS_REGULAR_EXPRESSION "AddressSanitizer.*WRITE of size 4.*program_source:3")
endif()

vkmetal_add_test(NAME shaders.commands LABELS shaders ENVIRONMENT ${cache}
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/commands.sh $<TARGET_FILE:vkmetal_cli>)

vkmetal_add_fuzzer(NAME shader_rewriter SOURCES fuzz_rewriter.c LIBRARIES shader_objects RUNS 20000
    ARGUMENTS -len_control=0 -max_len=128)

if(TARGET shaders_example)
    vkmetal_add_driver_test(NAME examples.shaders DRIVERS lavapipe swiftshader LABELS shaders
        COMMAND $<TARGET_FILE:vkmetal_cli> run --strict -- $<TARGET_FILE:shaders_example>
        ENVIRONMENT ${cache} VK_INSTANCE_LAYERS=VK_LAYER_KHRONOS_validation)
endif()

vkmetal_find_programs(can_translate "the shaders' comparison with lavapipe"
    "glslang-tools and spirv-cross" glslangValidator spirv-cross)
if(NOT can_translate)
    return()
endif()

# Each GLSL file becomes NAME.spv for Vulkan, and from that NAME.metal. The last has halves.
set(translations)
foreach(name functions.comp sampling.comp nv12.comp mesh.vert color.frag varyings.frag mipped.frag
        quad.frag half_quad.frag)
    string(REPLACE half_ "" source ${CMAKE_CURRENT_SOURCE_DIR}/glsl/${name})
    string(COMPARE NOTEQUAL ${name} half_quad.frag has_floats)
    add_custom_command(OUTPUT ${name}.spv ${name}.metal DEPENDS ${source} VERBATIM
        COMMAND ${VKMETAL_PROGRAM_glslangValidator} --quiet -V -DFLOATS=${has_floats}
            -o ${name}.spv ${source}
        COMMAND ${VKMETAL_PROGRAM_spirv-cross} ${name}.spv --msl --msl-version 20100
            --msl-decoration-binding --flip-vert-y --output ${name}.metal)
    list(APPEND translations ${name}.metal)
endforeach()

# The benchmarks use it too.
vkmetal_compile_objc(twin_metal twin_metal.m ${objc_flags})
add_library(shader_twins STATIC twin.c twin_vulkan.c ${twin_metal} ${translations})
target_compile_definitions(shader_twins PRIVATE SHADER_FOLDER="${CMAKE_CURRENT_BINARY_DIR}")
target_include_directories(shader_twins PUBLIC ..)
target_link_libraries(shader_twins PUBLIC vkmetal Vulkan::Vulkan)

add_executable(shaders_twin_test twin_test.c)
target_link_libraries(shaders_twin_test PRIVATE shader_twins unit_test m)
add_dependencies(shader_tests shaders_twin_test)
# ThreadSanitizer misreads a lock in the driver's compiler; the other tests run our threads under it.
vkmetal_add_driver_test(NAME shaders.twin COMMAND shaders_twin_test DRIVERS lavapipe
    LABELS shaders no_tsan
    ENVIRONMENT ${cache} VK_INSTANCE_LAYERS=VK_LAYER_KHRONOS_validation)
if(lavapipe IN_LIST VKMETAL_DRIVERS)
    set_tests_properties(shaders.twin.lavapipe PROPERTIES FAIL_REGULAR_EXPRESSION "Validation")
endif()
