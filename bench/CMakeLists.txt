if(NOT TARGET vkmetal_probes OR NOT GLSLANG)
    return()
endif()

file(GLOB sources CONFIGURE_DEPENDS *.c work/*.c)
add_executable(vkmetal_bench ${sources})
set_target_properties(vkmetal_bench PROPERTIES OUTPUT_NAME vkmetal-bench)
target_include_directories(vkmetal_bench PRIVATE .)
target_include_directories(vkmetal_bench SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(vkmetal_bench PRIVATE vkmetal_probes m)
target_compile_definitions(vkmetal_bench PRIVATE
    LAVAPIPE_MANIFEST="${VKMETAL_ICD_lavapipe}"
    SWIFTSHADER_MANIFEST="${VKMETAL_ICD_swiftshader}"
    VALIDATION_FOLDER="${VKMETAL_VALIDATION_FOLDER}"
    STACKS="${VKMETAL_STACKS}"
    OUR_LAYERS="${PROJECT_BINARY_DIR}/${VKMETAL_LAYER_FOLDER}:${VKMETAL_TEST_LAYER_FOLDER}"
    VKMETAL_COMMAND="$<TARGET_FILE:vkmetal_cli>"
    BUILD="${CMAKE_C_COMPILER_ID} ${CMAKE_C_COMPILER_VERSION}, $<CONFIG>")
add_dependencies(vkmetal_bench vkmetal_cli vkmetal_test_driver)
target_link_libraries(vkmetal_bench PRIVATE $<TARGET_NAME_IF_EXISTS:shader_twins>)
set_source_files_properties(work/shaders.c PROPERTIES
    COMPILE_DEFINITIONS HAS_TWINS=$<TARGET_EXISTS:shader_twins>)

# Each NAME.STAGE becomes the array NAME_STAGE in NAME_STAGE.h.
foreach(shader cover.vert gradient.frag textured.frag p010.frag)
    string(REPLACE "." "_" array ${shader})
    add_custom_command(OUTPUT ${array}.h DEPENDS shaders/${shader} VERBATIM COMMAND ${GLSLANG}
        --quiet -V --vn ${array} -o ${array}.h ${CMAKE_CURRENT_SOURCE_DIR}/shaders/${shader})
    target_sources(vkmetal_bench PRIVATE ${array}.h)
endforeach()

add_custom_target(bench COMMAND vkmetal_bench USES_TERMINAL)
