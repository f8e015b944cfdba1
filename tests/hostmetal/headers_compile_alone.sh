#!/usr/bin/env bash
# Usage: CC=compiler CLANG=clang headers_compile_alone.sh OBJECTIVE_C_FLAG...
# Each header of hostmetal and the bridge must compile by itself as C and as Objective-C with ARC,
# and all of them together in every language. One that only includes others is tried only together.
set -euo pipefail
cd "$(dirname "$0")/../../include"

sources=$(mktemp -d)
trap 'rm -r "$sources"' EXIT
mkdir "$sources/alone"
for header in $(find apple -name '*.h' -printf '%P\n' | sort) vkmetal/*.h; do
    [[ $header == vkmetal/vulkan.h ]] && continue
    printf '#include <%s>\n' "$header" >>"$sources/all"
    if grep -qs '^#ifndef' "apple/$header" "$header"; then
        printf '#include <%s>\n#include <%s>\nextern int used;\n' "$header" "$header" \
            >"$sources/alone/${header//\//_}"
    fi
done

common=(-fsyntax-only -Wall -Wextra -Werror -I. -Iapple)
"$CC" "${common[@]}" -x c -std=c99 -pedantic "$sources"/alone/* "$sources/all"
"$CLANG" "${common[@]}" -x objective-c "$@" -fobjc-arc "$sources"/alone/*
"$CLANG" "${common[@]}" -x c -std=c11 -pedantic "$sources/all"
"$CLANG" "${common[@]}" -x c++ -std=c++11 -pedantic "$sources/all"
for memory in -fobjc-arc -fno-objc-arc; do
    "$CLANG" "${common[@]}" -x objective-c "$@" $memory "$sources/all"
    "$CLANG" "${common[@]}" -x objective-c++ -std=c++17 "$@" $memory "$sources/all"
done
