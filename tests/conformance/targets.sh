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

test_a_missing_layer_device_or_driver_fails_the_case_and_is_named() {
    run 1 --layer-beneath VK_LAYER_absent $sample
    expect_match stdout "the loader does not find the layer VK_LAYER_absent"
    run 1 --device 5 $sample
    expect_match stdout "there is no device 5"
    export VK_DRIVER_FILES="$PWD/none.json" VK_ICD_FILENAMES="$PWD/none.json"
    run 1 $sample
    expect_match stdout "the loader finds no Vulkan driver"
}

run_tests
