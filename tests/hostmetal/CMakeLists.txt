if(NOT TARGET hostmetal)
    return()
endif()

add_library(hostmetal_test_support OBJECT support.c peer.c)
target_include_directories(hostmetal_test_support PRIVATE ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(hostmetal_test_support PUBLIC unit_test Threads::Threads)

function(add_hostmetal_test name)
    add_executable(hostmetal_${name}_test ${ARGN})
    set_target_properties(hostmetal_${name}_test PROPERTIES
        RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
    target_link_libraries(hostmetal_${name}_test PRIVATE hostmetal_test_support)
    vkmetal_add_test(NAME hostmetal.${name} COMMAND hostmetal_${name}_test LABELS hostmetal)
    add_dependencies(hostmetal_tests hostmetal_${name}_test)
endfunction()

add_custom_target(hostmetal_tests)
foreach(name memory texture blit mipmap queue event surface process descriptor core_foundation
        core_video message_send)
    add_hostmetal_test(${name} ${name}_test.c)
    target_link_libraries(hostmetal_${name}_test PRIVATE vkmetal)
endforeach()
string(COMPARE NOTEQUAL "${VKMETAL_SANITIZE}" "" sanitized)
target_compile_definitions(hostmetal_process_test PRIVATE SANITIZED=${sanitized})
target_include_directories(hostmetal_descriptor_test PRIVATE ${PROJECT_SOURCE_DIR}/src/hostmetal)

file(GLOB bridge_sources ${PROJECT_SOURCE_DIR}/src/bridge/*.c)
add_hostmetal_test(fault fault_test.c ${bridge_sources})
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS fault_test.c)
file(STRINGS fault_test.c fallible REGEX "^FALLIBLE")
list(TRANSFORM fallible REPLACE "^FALLIBLE\\(([A-Za-z0-9_]+),.*" "LINKER:--wrap=\\1")
target_link_options(hostmetal_fault_test PRIVATE ${fallible})
target_link_libraries(hostmetal_fault_test PRIVATE hostmetal_objects)

# On other processors llvmpipe's rows may follow another cache line.
if(CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64)
    add_executable(hostmetal_llvmpipe_layout_test llvmpipe_layout_test.c)
    set_target_properties(hostmetal_llvmpipe_layout_test PROPERTIES
        RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
    target_link_libraries(hostmetal_llvmpipe_layout_test PRIVATE hostmetal_test_support vkmetal
        Vulkan::Vulkan)
    add_dependencies(hostmetal_tests hostmetal_llvmpipe_layout_test)
    vkmetal_add_driver_test(NAME hostmetal.llvmpipe_layout COMMAND hostmetal_llvmpipe_layout_test
        DRIVERS lavapipe mesa25 mesa26 LABELS hostmetal
        # Mesa 25.0 keeps its memory in a file there.
        ENVIRONMENT XDG_RUNTIME_DIR=${CMAKE_CURRENT_BINARY_DIR})
endif()

add_executable(hostmetal_probe probe.c)
set_target_properties(hostmetal_probe PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(hostmetal_probe PRIVATE vkmetal)
add_dependencies(hostmetal_tests hostmetal_probe)
vkmetal_add_test(NAME hostmetal.trace LABELS hostmetal
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/trace_lists_survivors.sh $<TARGET_FILE:hostmetal_probe>)

add_library(hostmetal_apple_values OBJECT apple_values.c)
target_link_libraries(hostmetal_apple_values PRIVATE hostmetal)

foreach(name surface_properties shared_header blit)
    vkmetal_add_fuzzer(NAME ${name} SOURCES fuzz/${name}.c fuzz/input.c LIBRARIES vkmetal RUNS 20000
        ARGUMENTS -close_fd_mask=2 -len_control=0 -max_len=512)
endforeach()
target_include_directories(fuzz_shared_header PRIVATE ${PROJECT_SOURCE_DIR}/src/hostmetal)

if(NOT VKMETAL_OBJC_COMPILER)
    vkmetal_skip("the Objective-C tests" clang)
    return()
endif()
vkmetal_compile_objc(objc_object objc_test.m -I${PROJECT_SOURCE_DIR}/tests)
add_hostmetal_test(objc ${objc_object})
target_link_libraries(hostmetal_objc_test PRIVATE vkmetal)

vkmetal_compile_objc(objects objects.m -I${PROJECT_SOURCE_DIR}/tests)
add_library(hostmetal_test_objects STATIC ${objects})
set_target_properties(hostmetal_test_objects PROPERTIES LINKER_LANGUAGE C
    ARCHIVE_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
set(arc_tests hint_model layer pool scaler)
foreach(name command hint other_macs render ${arc_tests})
    set(flags -I${PROJECT_SOURCE_DIR}/tests -D_GNU_SOURCE)
    if(name IN_LIST arc_tests)
        list(APPEND flags -fobjc-arc)
    endif()
    vkmetal_compile_objc(object ${name}_test.m ${flags})
    add_hostmetal_test(${name} ${object})
    target_link_libraries(hostmetal_${name}_test PRIVATE hostmetal_test_objects vkmetal m)
endforeach()

vkmetal_compile_objc(frames_object frames.m -I${PROJECT_SOURCE_DIR}/tests -fobjc-arc)
add_library(hostmetal_test_frames STATIC ${frames_object})
set_target_properties(hostmetal_test_frames PROPERTIES LINKER_LANGUAGE C
    ARCHIVE_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(hostmetal_test_frames INTERFACE hostmetal_test_objects)
target_link_libraries(hostmetal_fault_test PRIVATE hostmetal_test_frames)
target_compile_definitions(hostmetal_fault_test PRIVATE HAS_OBJECTIVE_C)

# A sanitizer aborts when it cannot map memory of its own.
if(NOT sanitized)
    add_hostmetal_test(exhaustion exhaustion_test.c)
    target_link_libraries(hostmetal_exhaustion_test PRIVATE hostmetal_test_frames vkmetal)
endif()

set(objc_environment CLANG=${VKMETAL_OBJC_COMPILER} CC=${CMAKE_C_COMPILER})
vkmetal_add_test(NAME hostmetal.headers LABELS hostmetal no_asan no_tsan no_coverage
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/headers_compile_alone.sh ${VKMETAL_OBJC_FLAGS}
    ENVIRONMENT ${objc_environment})
vkmetal_add_test(NAME hostmetal.declarations LABELS hostmetal no_asan no_tsan
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/declared_means_implemented.sh
        $<TARGET_FILE:hostmetal_probe> $<TARGET_FILE:hostmetal> ${VKMETAL_OBJC_FLAGS}
    ENVIRONMENT ${objc_environment})

if(TARGET objc_example)
    vkmetal_add_driver_test(NAME examples.objc
        COMMAND $<TARGET_FILE:vkmetal_cli> run --strict -- $<TARGET_FILE:objc_example>
        ENVIRONMENT VK_INSTANCE_LAYERS=VK_LAYER_KHRONOS_validation)
    foreach(driver IN LISTS VKMETAL_DRIVERS)
        set_tests_properties(examples.objc.${driver} PROPERTIES FAIL_REGULAR_EXPRESSION "Validation")
    endforeach()
endif()
