# Random programs that share nothing, with vkmetal and without it.
if(NOT TARGET vkmetal_conformance OR NOT CMAKE_SYSTEM_NAME STREQUAL Linux)
    return()
endif()

file(GLOB sources CONFIGURE_DEPENDS *.c)
add_executable(difference_tests ${sources})
set_target_properties(difference_tests PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
target_include_directories(difference_tests SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(difference_tests PRIVATE conformance_runner vkmetal_test_driver)
add_dependencies(difference_tests vkmetal_layer)

foreach(source texels address)
    add_custom_command(OUTPUT from_${source}.h DEPENDS stir.comp VERBATIM
        COMMAND ${GLSLANG} --quiet -V -DFROM_${source} --vn from_${source} -o from_${source}.h
            ${CMAKE_CURRENT_SOURCE_DIR}/stir.comp)
    target_sources(difference_tests PRIVATE from_${source}.h)
endforeach()

vkmetal_add_driver_test(NAME difference.programs LABELS no_tsan
    COMMAND difference_tests --validation on --exclude takes_every_step)
vkmetal_add_driver_test(NAME difference.takes_every_step DRIVERS mesa26
    COMMAND difference_tests --validation on takes_every_step)
foreach(pose kosmickrisp radv nvk)
    vkmetal_add_driver_test(NAME difference.programs_on_${pose} DRIVERS mesa26
        LABELS no_asan no_tsan no_coverage ENVIRONMENT TEST_DRIVER=${pose}
        COMMAND difference_tests --validation on a_program_that_shares_nothing)
endforeach()
