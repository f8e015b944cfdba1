if(NOT TARGET vkmetal_probes)
    return()
endif()

file(GLOB sources CONFIGURE_DEPENDS *.c work/*.c)
add_executable(vkmetal_bench ${sources})
set_target_properties(vkmetal_bench PROPERTIES OUTPUT_NAME vkmetal-bench)
target_include_directories(vkmetal_bench PRIVATE .)
target_link_libraries(vkmetal_bench PRIVATE vkmetal_probes m)
target_compile_definitions(vkmetal_bench PRIVATE
    LAVAPIPE_MANIFEST="${VKMETAL_ICD_lavapipe}"
    SWIFTSHADER_MANIFEST="${VKMETAL_ICD_swiftshader}"
    LAYER_PATH="${PROJECT_BINARY_DIR}/${VKMETAL_LAYER_FOLDER}:${VKMETAL_VALIDATION_FOLDER}"
    BUILD="${CMAKE_C_COMPILER_ID} ${CMAKE_C_COMPILER_VERSION}, $<CONFIG>")
add_dependencies(vkmetal_bench vkmetal_layer)

add_custom_target(bench COMMAND vkmetal_bench USES_TERMINAL)
