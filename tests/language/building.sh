#!/usr/bin/env bash
# Installs this build, follows docs/mac-source.md, and tries what needs a process of its own.
# Argument: the build folder.
# shellcheck source=tests/common/harness.sh
source "$(dirname "$0")/../common/harness.sh"
build=$1
here=$(realpath "$(dirname "$0")")

set_up() {
    # Naming the component leaves the manifest of a real installation alone.
    succeeds env -u DESTDIR cmake --install "$build" --component Unspecified --prefix "$PWD/prefix"
}

use_prefix() {
    export CMAKE_PREFIX_PATH=$scratch/set_up/prefix PKG_CONFIG_PATH
    PKG_CONFIG_PATH=$(dirname "$(find "$CMAKE_PREFIX_PATH" -name vkmetal.pc)")
    read -ra flags <<<"$(pkg-config --variable=objcflags vkmetal) $(pkg-config --cflags --libs vkmetal)"
}

# block LANGUAGE NUMBER: prints that code block of the page.
block() {
    awk -v fence="\`\`\`$1" -v wanted="$2" '/^```/ { inside = $0 == fence && ++seen == wanted; next } inside' \
        "$here/../../docs/mac-source.md"
}

# follow NUMBER: runs that shell block.
follow() {
    use_prefix
    block objc 1 >interop.m
    succeeds bash -ec "$(block sh "$1")"
    expect_match stderr '^signalled 7$'
}

test_the_compiler_alone() {
    follow 1
}

test_cmake() {
    block cmake 1 >CMakeLists.txt
    follow 2
}

test_meson() {
    block meson 1 >meson.build
    follow 3
}

test_each_linker_keeps_what_only_the_runtime_finds() {
    use_prefix
    succeeds clang -c -O2 -fobjc-arc -ffunction-sections -fdata-sections -Wno-unused-command-line-argument \
        "$here/process.m" "${flags[@]}"
    for linker in bfd gold lld; do
        command -v "ld.$linker" >/dev/null || continue
        for position in -pie -no-pie; do
            succeeds clang process.o -fuse-ld=$linker $position -Wl,--gc-sections "${flags[@]}"
            succeeds timeout 60 ./a.out
            expect_text stdout 'loaded' 'the main queue has 42'
        done
    done
}

test_an_uncaught_exception_is_handled_then_described() {
    use_prefix
    ulimit -c 0
    succeeds clang "$here/process.m" -fobjc-arc -lobjc "${flags[@]}"
    expect_status 134 ./a.out throw
    expect_match stderr '^handling Lost$'
    expect_match stderr '^hostmetal: uncaught NSException: for 2 reasons$'
}

test_arc_with_vulkan_headers_that_would_release_handles_does_not_compile() {
    use_prefix
    mkdir vulkan
    echo '#define VK_EXT_METAL_OBJECTS_SPEC_VERSION 1' >vulkan/vulkan_metal.h
    printf '#include <%s>\n' vulkan/vulkan_metal.h Metal/Metal.h >first.m
    expect_status 1 clang -fsyntax-only -fobjc-arc -I. first.m "${flags[@]}"
    expect_match stderr 'ARC releases borrowed handles'
}

test_headers_forgive_letter_case_and_leave_common_names_free() {
    use_prefix
    # shellcheck disable=SC2016 # The backquotes are Markdown's.
    sed -n '/^`<metal/,/^$/p' "$here/../../docs/mac-source.md" | grep -o '`<[^`]*>`' | tr -d '`' |
        sed 's/^/#import /' >names.mm
    expect_match names.mm IOSurfaceObjc
    printf '%s\n' '#include <cstring>' '#include <thread>' 'class Method; class Ivar;' \
        'size_t copy(char *text) { return strlcpy(text, "", 1); }' >>names.mm
    succeeds clang -fsyntax-only -fobjc-arc -D__APPLE__ -U__linux__ names.mm "${flags[@]}"
}

run_tests
