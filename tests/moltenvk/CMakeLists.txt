if(NOT TARGET vkmetal_conformance OR NOT CMAKE_SYSTEM_NAME STREQUAL Linux)
    return()
endif()

file(GLOB sources CONFIGURE_DEPENDS *.c programs/*.c)
add_executable(moltenvk_tests ${sources})
set_target_properties(moltenvk_tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
target_include_directories(moltenvk_tests PRIVATE .)
target_link_libraries(moltenvk_tests PRIVATE conformance_runner vkmetal_probes vkmetal_test_driver
    ${CMAKE_DL_LIBS})
add_dependencies(moltenvk_tests vkmetal_cli vkmetal_layer)
if(VKMETAL_OBJC_COMPILER)
    vkmetal_compile_objc(object arc.m -fobjc-arc -I${Vulkan_INCLUDE_DIR})
    target_sources(moltenvk_tests PRIVATE ${object})
    target_compile_definitions(moltenvk_tests PRIVATE HAS_OBJECTIVE_C)
endif()

vkmetal_add_driver_test(NAME moltenvk.cases
    COMMAND moltenvk_tests --validation on --exclude programs.* --exclude cannot_be_copied)
# The driver's threads use its allocator, and ThreadSanitizer cannot see how they take turns.
vkmetal_add_driver_test(NAME moltenvk.out_of_memory DRIVERS ${VKMETAL_FIRST_DRIVER} LABELS no_tsan
    COMMAND moltenvk_tests --validation on cannot_be_copied)
vkmetal_add_driver_test(NAME moltenvk.real_programs_pass_the_line_in_the_manual
    COMMAND vkmetal_cli run --like-moltenvk --strict -- $<TARGET_FILE:moltenvk_tests>
        --validation on programs.*)
foreach(pose kosmickrisp radv)
    vkmetal_add_driver_test(NAME moltenvk.programs_and_calls_work_on_a_driver_like_${pose}
        DRIVERS ${VKMETAL_FIRST_DRIVER} LABELS no_asan no_tsan
        ENVIRONMENT TEST_DRIVER=${pose} VKMETAL_LIKE_MOLTENVK=1
        COMMAND moltenvk_tests --validation on --layer-beneath VK_LAYER_VKMETAL_test_driver
            programs.* moltenvk.*move* --exclude not_for_ever)
endforeach()

add_executable(moltenvk_unlinked unlinked/main.c)
target_link_libraries(moltenvk_unlinked PRIVATE Vulkan::Vulkan ${CMAKE_DL_LIBS})
set_target_properties(moltenvk_unlinked PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
vkmetal_add_driver_test(NAME moltenvk.a_program_finds_the_calls_without_linking
    LABELS no_asan no_tsan
    COMMAND vkmetal_cli run --like-moltenvk --strict -- $<TARGET_FILE:moltenvk_unlinked>)

find_package(Python3 3.9 QUIET COMPONENTS Interpreter)
if(Python3_FOUND AND VKMETAL_VULKAN_REGISTRY)
    # A driver test, so that it runs in the builds that have the newest registry.
    vkmetal_add_driver_test(NAME moltenvk.tables_agree_with_the_registry_and_the_manual
        DRIVERS ${VKMETAL_FIRST_DRIVER} LABELS no_asan no_tsan no_coverage
        COMMAND ${Python3_EXECUTABLE} -B ${CMAKE_CURRENT_SOURCE_DIR}/test_tables.py
        ENVIRONMENT VULKAN_REGISTRY=${VKMETAL_VULKAN_REGISTRY})
endif()
