if(NOT TARGET vkmetal_conformance)
    return()
endif()

# The runner, on cases that end in every way that a case can.
add_executable(runner_samples samples/samples.c)
target_link_libraries(runner_samples PRIVATE conformance_runner)
set_target_properties(runner_samples PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
find_program(XMLLINT xmllint)
if(XMLLINT)
    vkmetal_add_test(NAME conformance.runner
        COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/runner.sh $<TARGET_FILE:runner_samples> ${XMLLINT})
else()
    vkmetal_skip("the tests of the conformance runner" libxml2-utils)
endif()

# The slower builds leave out runs that repeat another's paths. ThreadSanitizer, the slowest, also
# leaves out the folders on memory and rules, which are not about threads.
foreach(run image_mirrored.lavapipe access_mirrored.lavapipe)
    set(labels_${run} no_asan no_tsan no_coverage)
endforeach()
foreach(run image.swiftshader image_mirrored.swiftshader access.swiftshader memory.lavapipe
        memory.swiftshader rules.lavapipe rules.swiftshader)
    set(labels_${run} no_tsan)
endforeach()

# One test for each folder of cases, so that CTest can spread them over the cores.
set(cases ${PROJECT_SOURCE_DIR}/conformance/cases)
file(GLOB folders CONFIGURE_DEPENDS RELATIVE ${cases} ${cases}/*)
foreach(driver IN LISTS VKMETAL_DRIVERS)
    foreach(folder IN LISTS folders)
        vkmetal_add_driver_test(NAME conformance.${folder} DRIVERS ${driver} TIMEOUT 1500
            COMMAND vkmetal_conformance --validation on "${folder}.*"
            LABELS ${labels_${folder}.${driver}})
    endforeach()
    foreach(folder image access)
        vkmetal_add_driver_test(NAME conformance.${folder}_mirrored DRIVERS ${driver} TIMEOUT 1500
            COMMAND vkmetal_conformance --validation on "${folder}.*"
            ENVIRONMENT VKMETAL_FORCE_MIRROR=1 LABELS ${labels_${folder}_mirrored.${driver}})
    endforeach()
endforeach()

vkmetal_add_driver_test(NAME conformance.targets
    COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/targets.sh $<TARGET_FILE:vkmetal_conformance>)

# SwiftShader reports no disjoint planes, so without a test layer their cases are only skipped.
vkmetal_add_driver_test(NAME conformance.disjoint DRIVERS swiftshader
    COMMAND vkmetal_conformance --validation on --layer-lowest VK_LAYER_VKMETAL_test_disjoint
        "*/*_disjoint" disjoint_planes_may_lie)
if(TEST conformance.disjoint.swiftshader)
    set_tests_properties(conformance.disjoint.swiftshader PROPERTIES
        FAIL_REGULAR_EXPRESSION "\\] skip ")
endif()
