#!/usr/bin/env bash
# Usage: commands.sh VKMETAL
here=$(realpath "$(dirname "$0")")
# shellcheck source=tests/common/harness.sh
source "$here/../common/harness.sh"
vkmetal=$1

test_a_mac_build_makes_the_stored_sample() {
    mkdir include
    echo '#define SCALE 100' >include/scale.h
    printf '%s\n' '#include <metal_stdlib>' '#include "scale.h"' \
        'kernel void first(device int &out [[buffer(0)]]) { out = M_PI_F * SCALE; }' >first.metal
    echo 'kernel void second(device int &out [[buffer(0)]]) { out = ANSWER; }' >second.metal
    succeeds "$vkmetal" metal -c -std=macos-metal2.4 -mmacosx-version-min=12.0 -O2 -Wall -MD \
        -target air64-apple-macos12 -ffast-math -gline-tables-only -I include first.metal
    expect_match first.d '^first.air: first.metal'
    expect_match first.d 'include/scale.h'
    succeeds "$vkmetal" metal -c -DANSWER=42 second.metal -o 'two words.air'
    succeeds "$vkmetal" metallib first.air 'two words.air' -o both.metallib
    cmp both.metallib "$here/version1.metallib"
    succeeds "$vkmetal" metal first.air -D ANSWER=42 second.metal
    cmp default.metallib both.metallib
    expect_equal "$(tail -c 64 both.metallib)  -" "$(head -c -64 both.metallib | sha256sum)"
    expect_error 1 'two functions are named first' "$vkmetal" metallib first.air first.air
    expect_error 1 'cannot write' "$vkmetal" metallib first.air -o no/folder
}

test_pipes_work() {
    printf '\xEF\xBB\xBF#include <metal_stdlib>\r\nkernel void piped() {}' |
        "$vkmetal" metal -x metal -c - -o - | "$vkmetal" metallib - -o out
    expect_match out 'kernel void piped'
}

# shellcheck disable=SC2016 # The name must reach the command unexpanded.
test_errors_name_the_cause_and_leave_no_output() {
    printf '\n\nint a = ;\n' >'@$(bad).metal'
    expect_error 1 '^\./@\$\(bad\).metal:3: error: expected expression' "$vkmetal" metal '@$(bad).metal'
    [[ ! -e default.metallib ]]
    expect_error 1 'cannot read absent.metal' "$vkmetal" metal -fsyntax-only absent.metal
    printf 'MTLB' >apple.metallib
    expect_error 1 "Apple's compiler" "$vkmetal" metallib apple.metallib
    expect_error 2 'unknown flag "-fplugin=x"' "$vkmetal" metal -fplugin=x a.metal
    expect_error 2 'needs a value' "$vkmetal" metal a.metal -o
    expect_error 2 'version of Metal' "$vkmetal" metal -std=c++14 a.metal
    expect_error 2 'one source' "$vkmetal" metal -c a.metal b.metal -o c.air
    expect_error 2 'no input' "$vkmetal" metallib
    succeeds "$vkmetal" metal --help
    expect_match stdout '^Usage: vkmetal metal '
}

run_tests
