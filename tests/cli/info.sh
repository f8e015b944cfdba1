#!/usr/bin/env bash
# `vkmetal info`, on a real driver and on one that poses as another. Argument: the command.
# shellcheck source=tests/common/harness.sh
source "$(dirname "$0")/../common/harness.sh"
vkmetal=$1

# expect_offer TRAITS PROVIDERS REASON: the two extensions, then buffer, texture and heap handles.
expect_offer() {
    TEST_DRIVER=$1 VK_INSTANCE_LAYERS=VK_LAYER_VKMETAL_test_driver succeeds "$vkmetal" info --json
    expect_equal "$(jq -r '.devices[0] | [.extensions[], .handle_types[] | tostring] | join(" ")' \
        stdout)" "$2"
    expect_equal "$(jq -r '.devices[0].reason' stdout)" "$3"
}

test_the_text_names_the_driver_and_what_it_is_offered() {
    VK_INSTANCE_LAYERS=VK_LAYER_KHRONOS_validation succeeds "$vkmetal" info
    expect_match stdout '^(llvmpipe|SwiftShader)'
    for name in VK_EXT_metal_objects VK_EXT_external_memory_metal MTLBuffer MTLTexture MTLHeap; do
        expect_match stdout "^ +$name +from vkmetal$"
    done
    expect_no_match stdout 'Validation|adds nothing'
    expect_text stderr
}

test_the_json_has_the_documented_members() {
    succeeds "$vkmetal" info --json
    expect_equal "$(jq -c 'keys_unsorted, (.devices[] | keys_unsorted)' stdout | tr -d '"\n')" \
        '[version,metal_runtime,devices][name,driver_name,driver_info,api_version,extensions,handle_types,backings,not_offered,reason]'
    expect_equal "$(jq -r .metal_runtime stdout)" hostmetal
}

test_the_answer_is_the_same_when_the_layer_is_already_on() {
    "$vkmetal" info >plain
    succeeds "$vkmetal" run "$vkmetal" info
    expect_text stdout "$(<plain)"
}

test_a_driver_without_what_the_layer_needs_is_offered_nothing_and_told_why() {
    local nothing='null null null null null'
    expect_offer no_timelines "$nothing" 'the driver lacks timeline semaphores'
    TEST_DRIVER=no_timelines VK_INSTANCE_LAYERS=VK_LAYER_VKMETAL_test_driver \
        succeeds "$vkmetal" info
    expect_match stdout 'VK_EXT_metal_objects +not offered$'
    expect_match stdout 'adds nothing: the driver lacks timeline semaphores\.$'
    expect_no_match stdout 'Backings'
}

test_a_mac_without_unified_memory_is_declined_with_the_reason() {
    HOSTMETAL_UNIFIED_MEMORY=0 succeeds "$vkmetal" info
    expect_match stdout 'VK_EXT_metal_objects +not offered$'
    expect_match stdout 'adds nothing: it has no Metal device with shared storage'
}

test_what_the_driver_has_itself_is_credited_to_it() {
    expect_offer metal_heaps 'vkmetal driver vkmetal vkmetal driver' null
    expect_offer metal_objects,metal_memory 'driver driver driver driver driver' \
        'the driver has both extensions itself'
}

# expect_backings TRAITS LINE: heap, alias and copy, then what is not offered.
expect_backings() {
    TEST_DRIVER=$1 VK_INSTANCE_LAYERS=VK_LAYER_VKMETAL_test_driver succeeds "$vkmetal" info --json
    expect_equal "$(jq -r '.devices[0] | [.backings[], .not_offered[] | tostring] | join(" ")' \
        stdout)" "$2"
}

test_the_backings_follow_what_the_driver_has() {
    expect_backings '' 'false true true multisampled images'
    expect_backings no_host_memory 'false false true multisampled images'
    expect_backings metal_heaps 'true true true'
    expect_backings metal_objects,metal_memory 'false false false'
}

test_a_driver_without_host_memory_is_offered_everything_by_copy() {
    expect_offer no_host_memory 'vkmetal vkmetal vkmetal vkmetal vkmetal' null
    TEST_DRIVER=no_host_memory VK_INSTANCE_LAYERS=VK_LAYER_VKMETAL_test_driver \
        succeeds "$vkmetal" info
    expect_match stdout 'host alias +no: the driver lacks VK_EXT_external_memory_host$'
    expect_match stdout 'copy +yes$'
    expect_match stdout 'Not offered: multisampled images'
}

test_no_driver_is_an_error_with_advice() {
    VK_DRIVER_FILES=$PWD/absent.json VK_ICD_FILENAMES=$PWD/absent.json \
        expect_error 1 'no working Vulkan driver.*VK_DRIVER_FILES' "$vkmetal" info
}

run_tests
