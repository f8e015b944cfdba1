# Registers tests with CTest. A test that exits with 77 counts as skipped.

include(${CMAKE_CURRENT_LIST_DIR}/Drivers.cmake)

set(VKMETAL_TEST_TIMEOUT 600)

set(suppressions ${PROJECT_SOURCE_DIR}/tests/sanitizers)
# The sanitizers guess the size of a loaded library's thread-local block from its address. Now and
# then the guess is wrong, and they crash.
set(common allocator_may_return_null=1:intercept_tls_get_addr=0)
set(VKMETAL_TEST_ENVIRONMENT
    "ASAN_OPTIONS=${common}:detect_stack_use_after_return=1:verify_asan_link_order=0"
    "LSAN_OPTIONS=suppressions=${suppressions}/leak.supp:print_suppressions=0"
    "UBSAN_OPTIONS=print_stacktrace=1"
    "TSAN_OPTIONS=${common}:suppressions=${suppressions}/thread.supp")

# A conformance case spends most of its short life on the first touch of its heap's pages.
string(JOIN ":" VKMETAL_HUGE_PAGES GLIBC_TUNABLES=glibc.malloc.hugetlb=1
    glibc.malloc.top_pad=0x2000000 glibc.malloc.mmap_threshold=0x2000000
    glibc.malloc.trim_threshold=0x8000000)

if(VKMETAL_SANITIZE)
    add_library(keep_loaded MODULE ${suppressions}/keep_loaded.c ${suppressions}/objc_tables.c)
    set_target_properties(keep_loaded PROPERTIES COMPILE_OPTIONS "" LINK_OPTIONS ""
        C_VISIBILITY_PRESET default LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
    list(APPEND VKMETAL_TEST_ENVIRONMENT LD_PRELOAD=$<TARGET_FILE:keep_loaded>)
endif()

# vkmetal_add_test(NAME <name> COMMAND <target or program> <argument>...
#                  [ENVIRONMENT <NAME=value>...] [LABELS <label>...] [TIMEOUT <seconds>])
function(vkmetal_add_test)
    cmake_parse_arguments(PARSE_ARGV 0 test "" "NAME;TIMEOUT" "COMMAND;ENVIRONMENT;LABELS")
    if(NOT test_TIMEOUT)
        set(test_TIMEOUT ${VKMETAL_TEST_TIMEOUT})
    endif()
    add_test(NAME ${test_NAME} COMMAND ${test_COMMAND})
    set(environment ${VKMETAL_TEST_ENVIRONMENT} ${test_ENVIRONMENT})
    if(test_COMMAND MATCHES vkmetal_conformance)
        list(APPEND environment ${VKMETAL_HUGE_PAGES})
    endif()
    # The tests that are given the most time start first, so that none runs alone at the end.
    set_tests_properties(${test_NAME} PROPERTIES ENVIRONMENT "${environment}"
        LABELS "${test_LABELS}" TIMEOUT ${test_TIMEOUT} COST ${test_TIMEOUT} SKIP_RETURN_CODE 77)
endfunction()

# vkmetal_add_driver_test(<as vkmetal_add_test> [DRIVERS <driver>...])
#
# Adds <name>.<driver> for each driver under test. Each sees that driver alone, named in
# VKMETAL_TEST_DRIVER and by @DRIVER@ in the command, and can find our layer, the test-only layers
# and the validation layer, in that order. It enables the ones that it wants.
function(vkmetal_add_driver_test)
    cmake_parse_arguments(PARSE_ARGV 0 test "" "NAME;TIMEOUT" "COMMAND;ENVIRONMENT;LABELS;DRIVERS")
    if(NOT test_TIMEOUT)
        set(test_TIMEOUT ${VKMETAL_TEST_TIMEOUT})
    endif()
    foreach(driver IN LISTS VKMETAL_DRIVERS)
        if(test_DRIVERS AND NOT driver IN_LIST test_DRIVERS)
            continue()
        endif()
        string(JOIN ":" layer_path ${PROJECT_BINARY_DIR}/${VKMETAL_LAYER_FOLDER}
            ${VKMETAL_TEST_LAYER_FOLDER} ${VKMETAL_VALIDATION_${driver}})
        string(REPLACE "@DRIVER@" ${driver} command "${test_COMMAND}")
        vkmetal_add_test(NAME ${test_NAME}.${driver} COMMAND ${command}
            TIMEOUT ${test_TIMEOUT} LABELS ${driver} ${test_LABELS}
            ENVIRONMENT
                VK_DRIVER_FILES=${VKMETAL_ICD_${driver}}
                VK_ICD_FILENAMES=${VKMETAL_ICD_${driver}}
                VK_LAYER_PATH=${layer_path}
                VKMETAL_TEST_DRIVER=${driver}
                # Mesa's implicit device-selection layer looks for a display.
                NODEVICE_SELECT=1
                ${VKMETAL_ENVIRONMENT_${driver}}
                ${test_ENVIRONMENT})
    endforeach()
endfunction()

# vkmetal_add_fuzzer(NAME <name> SOURCES <file>... [LIBRARIES <library>...] [RUNS <count>]
#                    [ARGUMENTS <libFuzzer flag>...])
#
# With VKMETAL_FUZZ, adds the program fuzz_<name> and a test of a fixed number of runs from a fixed
# seed. Without it the sources are only compiled, so that warnings and lint still reach them.
add_custom_target(fuzzers)
function(vkmetal_add_fuzzer)
    cmake_parse_arguments(PARSE_ARGV 0 fuzzer "" "NAME;RUNS" "SOURCES;LIBRARIES;ARGUMENTS")
    set(target fuzz_${fuzzer_NAME})
    if(NOT fuzzer_RUNS)
        set(fuzzer_RUNS 50000)
    endif()
    if(VKMETAL_FUZZ)
        add_executable(${target} ${fuzzer_SOURCES})
        target_link_options(${target} PRIVATE -fsanitize=fuzzer)
        add_dependencies(fuzzers ${target})
        vkmetal_add_test(NAME fuzz.${fuzzer_NAME} LABELS fuzz TIMEOUT 600
            COMMAND ${target} -seed=1 -runs=${fuzzer_RUNS} ${fuzzer_ARGUMENTS})
    else()
        add_library(${target} OBJECT ${fuzzer_SOURCES})
    endif()
    target_link_libraries(${target} PRIVATE ${fuzzer_LIBRARIES})
endfunction()
