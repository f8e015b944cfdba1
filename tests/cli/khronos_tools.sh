#!/usr/bin/env bash
# Programs that know nothing of vkmetal. Argument: the command.
# shellcheck source=tests/common/harness.sh
source "$(dirname "$0")/../common/harness.sh"
vkmetal=$1
unset DISPLAY WAYLAND_DISPLAY

# The server picks its own free display, so that tests can run side by side.
start_display() {
    mkfifo display
    Xvfb -displayfd 3 -nolisten tcp -noreset -screen 0 320x240x24 3>display >server.log 2>&1 &
    server=$!
    trap 'kill "$server"; wait "$server"' EXIT
    read -r number <display
    export DISPLAY=:$number
}

test_vulkaninfo_lists_both_extensions_and_loses_none() {
    local extensions='s/^\s*(VK_\w+) +: extension revision.*/\1/p'
    succeeds vulkaninfo
    sed -nE "$extensions" stdout | sort -u >without
    succeeds "$vkmetal" run --strict vulkaninfo
    sed -nE "/^Device Extensions/,/^\$/ { $extensions }" stdout >device
    expect_match device '^VK_EXT_metal_objects$'
    expect_match device '^VK_EXT_external_memory_metal$'
    expect_equal "$(sed -nE "$extensions" stdout | sort -u | comm -13 - without)" ''

    succeeds vulkaninfo
    sed -nE "/^Device Extensions/,/^\$/ { $extensions }" stdout >device
    expect_match device '^VK_KHR_swapchain$'
    expect_no_match device metal
}

# An older vkcube reuses a semaphore too early. Validation 1.4 reports that without vkmetal, but not
# under --share-all.
kinds_of_message() {
    sed -nE '/pSignalSemaphores-00067/d; s/.*(Validation \w+[^[]*\[ \S+ \]).*/\1/p; /vkmetal/p' \
        stdout stderr | sort -u
}

test_vkcube_runs_as_before() {
    start_display
    local cube=(vkcube --c 20 --width 200 --height 200)
    export VK_INSTANCE_LAYERS=VK_LAYER_KHRONOS_validation
    succeeds "${cube[@]}"
    kinds_of_message >before
    for flags in --share-all=off --share-all '--share-all --force-mirror'; do
        # shellcheck disable=SC2086 # a list of words
        succeeds "$vkmetal" run $flags "${cube[@]}"
        expect_equal "$(kinds_of_message)" "$(<before)"
    done
    VK_LOADER_DEBUG=layer succeeds "$vkmetal" run --strict "${cube[@]}"
    expect_match stderr 'Inserted device layer "?VK_LAYER_VKMETAL_interop'
}

run_tests
