# Tests of the layer that need more than the public API: test-only layers, /proc, stderr.
if(NOT TARGET vkmetal_conformance OR NOT CMAKE_SYSTEM_NAME STREQUAL Linux)
    return()
endif()

find_package(PNG QUIET)
if(NOT PNG_FOUND)
    vkmetal_skip("the layer's own tests" libpng-dev)
    return()
endif()

file(GLOB sources CONFIGURE_DEPENDS *.c)
file(GLOB borrowed CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/conformance/cases/sync/support_*.c
    ${PROJECT_SOURCE_DIR}/conformance/cases/rules/rule.c
    ${PROJECT_SOURCE_DIR}/conformance/cases/rules/subject.c)
add_executable(layer_tests ${sources} ${borrowed})
set_target_properties(layer_tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(layer_tests PRIVATE conformance_runner vkmetal_probes vkmetal_test_driver
    PNG::PNG ${VKMETAL_OBJC_LIBRARY})
add_dependencies(layer_tests vkmetal_layer)

vkmetal_add_driver_test(NAME layer.cases TIMEOUT 900
    COMMAND layer_tests --validation on "layer.*" --exclude survives_each)
vkmetal_add_driver_test(NAME layer.fault_sweeps TIMEOUT 1800 LABELS no_tsan
    COMMAND layer_tests --validation on --timeout 120 survives_each)

vkmetal_add_test(NAME layer.every_rule_has_a_case_and_a_row_in_the_manual
    COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/rules_are_covered.sh ${PROJECT_SOURCE_DIR}
        $<TARGET_FILE:vkmetal_conformance> $<TARGET_FILE:layer_tests>)

# The conformance suite again, on drivers that the test driver makes look different.
set(posed vkmetal_conformance --validation on --layer-beneath VK_LAYER_VKMETAL_test_driver)
vkmetal_add_driver_test(NAME layer.sparse_binds_wait_and_signal_like_submissions
    ENVIRONMENT TEST_DRIVER=sparse COMMAND ${posed} sync.*/sparse_bind)
# Three cases allocate undeclared memory before they create a texel buffer, which is a limit on
# GPUs. On SwiftShader an aliasable render target is copied, which draws a warning.
set(limits_swiftshader --exclude offers_is_exported_and_imported/texture)
foreach(driver IN LISTS VKMETAL_DRIVERS)
    vkmetal_add_driver_test(NAME layer.memory_and_images_conform_on_a_driver_like_a_gpu
        DRIVERS ${driver} TIMEOUT 1500 LABELS no_asan no_tsan
        ENVIRONMENT TEST_DRIVER=gpu,linear_host_memory
        COMMAND ${posed} memory.* image.* --exclude every_format
            --exclude a_buffer_view_on_undeclared_memory --exclude memory_of_an_odd_size_exports
            --exclude texture_buffer_on_undeclared_memory ${limits_${driver}})
endforeach()

vkmetal_add_test(NAME layer.every_include_points_down
    COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/includes_point_down.sh ${PROJECT_SOURCE_DIR}/src/layer)

foreach(sabotage stale_copy dropped_signal swapped_planes)
    vkmetal_add_driver_test(NAME layer.the_suite_catches_a_${sabotage} LABELS no_asan no_tsan
        COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/suite_catches.sh $<TARGET_FILE:vkmetal_conformance>
            ${sabotage})
endforeach()

add_subdirectory(fuzz)
