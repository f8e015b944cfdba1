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

# ThreadSanitizer, the slowest build, leaves out what is not about threads or repeats another run.
set(labels_memory no_tsan)
set(labels_rules no_tsan)
set(labels_image_mirrored no_tsan)

# add_suite_test(<name> <argument>...)
function(add_suite_test name)
    vkmetal_add_driver_test(NAME conformance.${name} TIMEOUT 1500 LABELS ${labels_${name}}
        DRIVERS ${drivers_${name}}
        COMMAND vkmetal_conformance --validation on ${ARGN})
    # Mesa 26.2 has all that the suite asks for, so a skip there is a case that runs nowhere.
    if(TEST conformance.${name}.mesa26)
        set_tests_properties(conformance.${name}.mesa26 PROPERTIES
            FAIL_REGULAR_EXPRESSION "\\] skip ")
    endif()
endfunction()

# One test for each folder of cases, so that CTest can spread them over the cores.
set(cases ${PROJECT_SOURCE_DIR}/conformance/cases)
file(GLOB folders CONFIGURE_DEPENDS RELATIVE ${cases} ${cases}/*)
foreach(folder IN LISTS folders)
    add_suite_test(${folder} "${folder}.*")
endforeach()
# On one driver. CI's mixed stage does the same on SwiftShader.
foreach(folder image access)
    set(drivers_${folder}_mirrored ${VKMETAL_FIRST_DRIVER})
    # A late view is copied in any case.
    add_suite_test(${folder}_mirrored --force-mirror "${folder}.*" --exclude serves_a_late_view)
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
