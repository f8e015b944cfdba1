#!/usr/bin/env bash
# Usage: targets.sh SUITE. The driver in the environment must have neither extension itself.
# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"
program=$1
sample=device.metal_objects_works_alone

# run STATUS ARGUMENT...
run() {
    expect_status "$1" "$program" "${@:2}"
}

test_the_suite_finds_the_layer_that_lies_beside_it() {
    unset VK_LAYER_PATH
    run 0 $sample
    expect_match stdout "pass $sample"
}

test_on_a_driver_without_the_extension_a_case_is_skipped_and_names_it() {
    run 0 --implementation driver $sample
    expect_match stdout "skip $sample: needs VK_EXT_metal_objects"
}

test_a_missing_layer_device_or_driver_is_named_once_and_ends_the_run() {
    expect_error 2 "the loader does not find the layer VK_LAYER_absent" \
        "$program" --layer-beneath VK_LAYER_absent $sample
    expect_error 2 "there is no device 9" "$program" --device 9 --jobs 2 --junit results.xml device.
    expect_match results.xml 'tests="1" failures="1"'
    run 2 --device 9 --case $sample
    export VK_DRIVER_FILES="$PWD/none.json" VK_ICD_FILENAMES="$PWD/none.json"
    expect_error 2 "the loader finds no Vulkan driver" "$program" $sample
}

run_tests
