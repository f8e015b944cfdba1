#!/usr/bin/env bash
# Usage: CC=compiler CLANG=clang headers_compile_alone.sh OBJECTIVE_C_FLAG...
# Each header of hostmetal and the bridge must compile by itself, in every language.
set -euo pipefail
cd "$(dirname "$0")/../../include"

sources=$(mktemp -d)
trap 'rm -r "$sources"' EXIT
for header in $(find apple -name '*.h' -printf '%P\n') vkmetal/*.h; do
    [[ $header == vkmetal/vulkan.h ]] ||
        printf '#include <%s>\n#include <%s>\nextern int used;\n' "$header" "$header" >"$sources/${header//\//_}"
done

common=(-fsyntax-only -Wall -Wextra -Werror -I. -Iapple)
"$CC" "${common[@]}" -x c -std=c99 -pedantic "$sources"/*
"$CLANG" "${common[@]}" -x c -std=c11 -pedantic "$sources"/*
"$CLANG" "${common[@]}" -x c++ -std=c++11 -pedantic "$sources"/*
"$CLANG" "${common[@]}" -x objective-c "$@" "$sources"/*
"$CLANG" "${common[@]}" -x objective-c++ -std=c++17 "$@" "$sources"/*
