#!/usr/bin/env bash
# Installs a copy of the project, moves the prefix, deletes the copy, and then takes each route
# that a user has. Argument: the version.
# shellcheck source=tests/common/harness.sh
source "$(dirname "$0")/../common/harness.sh"
version=$1
source=$(realpath "$(dirname "$0")/../..")
unset VK_LAYER_PATH VK_ADD_LAYER_PATH LD_LIBRARY_PATH DESTDIR
export CMAKE_BUILD_PARALLEL_LEVEL=2

copy_source() {
    mkdir "$1"
    tar -C "$source" --exclude-tag-all=CMakeCache.txt --exclude='./build*' --exclude=.git -c . |
        tar -C "$1" -x
}

set_up() {
    copy_source checkout
    succeeds cmake -S checkout -B checkout/build -DCMAKE_INSTALL_PREFIX="$PWD/first" \
        -DCMAKE_BUILD_TYPE=None -DVKMETAL_BUILD_TESTS=OFF -DVKMETAL_BUILD_EXAMPLES=OFF
    cp stderr configure.log
    succeeds cmake --build checkout/build
    succeeds cmake --install checkout/build
    mv first moved

    mkdir -p "un installed/include"
    touch "un installed/include/other.h"
    succeeds cmake --install checkout/build --prefix "$PWD/un installed"
    succeeds env -C checkout/build cpack -G DEB -B "$PWD/deb"
    cat stdout stderr >cpack.log
    succeeds cmake --build checkout/build --target uninstall
    rm -rf checkout
}

prefix() {
    echo "$scratch/set_up/moved"
}

# Writes the first code block of a language in docs/using.md to a file.
extract_snippet() {
    awk -v fence="\`\`\`$1" -v wanted="${3:-1}" \
        '/^```/ { inside = $0 == fence && ++seen == wanted; next } inside' \
        "$source/docs/using.md" >"$2"
    expect_match "$2" .
}

use_pkg_config() {
    PATH=$(prefix)/bin:$PATH
    export PKG_CONFIG_PATH
    PKG_CONFIG_PATH=$(dirname "$(find "$(prefix)" -name vkmetal.pc)")
}

# run_snippet NUMBER: runs that shell block of docs/using.md.
run_snippet() {
    extract_snippet sh snippet.sh "$1"
    succeeds bash -e snippet.sh
}

test_nothing_installed_points_to_the_checkout_or_the_first_prefix() {
    ! grep -rIl "$scratch/set_up" "$(prefix)" || fail "these files name an old path"
    find "$(prefix)" -type f \( -name '*.so*' -o -path '*/bin/*' \) -exec readelf -d {} + |
        sed -n 's/.*R.*PATH.*\[\(.*\)\]/\1/p' | tr : '\n' >search_paths
    expect_match search_paths ORIGIN
    expect_no_match search_paths '^([^$]|$)'
}

test_the_command_finds_its_layer_and_its_suite() {
    succeeds "$(prefix)/bin/vkmetal" info
    expect_match stdout 'VK_EXT_metal_objects +from vkmetal'
    succeeds "$(prefix)/bin/vkmetal" conformance --list --class spec
    read -r _ name <stdout
    succeeds "$(prefix)/bin/vkmetal" conformance "$name"
}

test_the_examples_build_with_find_package_and_run() {
    cp -R "$source/examples" .
    cp -R "$(prefix)" 'with space'
    succeeds cmake -S examples -B build -DCMAKE_PREFIX_PATH="$PWD/with space"
    succeeds cmake --build build
    for example in filter player two_processes; do
        succeeds 'with space/bin/vkmetal' run --strict build/$example
        expect_match stdout "^Wrote $example.png"
    done
}

test_the_manuals_c_program_builds_with_pkg_config_and_runs() {
    use_pkg_config
    expect_equal "$(pkg-config --modversion vkmetal)" "$version"
    extract_snippet c app.c
    run_snippet 1
    expect_text stdout 'Metal reads: hello'
}

test_the_manuals_objective_c_program_builds_with_pkg_config_and_runs() {
    use_pkg_config
    extract_snippet objc surface.m
    run_snippet 2
    expect_text stdout '64x32'
}

test_the_manuals_cmake_project_finds_the_package() {
    extract_snippet c app.c
    extract_snippet objc surface.m
    extract_snippet cmake CMakeLists.txt
    cat >>CMakeLists.txt <<'END'
enable_language(OBJC)
add_executable(surface surface.m)
target_link_libraries(surface PRIVATE vkmetal::vkmetal)
END
    OBJC=clang succeeds cmake -S . -B build -DCMAKE_PREFIX_PATH="$(prefix)"
    succeeds cmake --build build
    succeeds ctest --test-dir build --verbose
    expect_match stdout 'Metal reads: hello'
    succeeds build/surface
    expect_text stdout '64x32'
}

test_the_manuals_cmake_project_can_fetch_the_source_instead() {
    copy_source repository
    git init -q -b main repository
    git -C repository add .
    git -C repository -c user.name=test -c user.email=test@example.com -c commit.gpgsign=false \
        commit -qm Test
    extract_snippet c app.c
    extract_snippet cmake project
    extract_snippet cmake fetch 2
    sed -e '/^find_package/ { r fetch' -e 'd }' project |
        sed "s|file:///path/to/vkmetal|file://$PWD/repository|" >CMakeLists.txt
    succeeds cmake -S . -B build -G Ninja
    # All but the suite's cases, which set_up has compiled.
    succeeds cmake --build build --target app vkmetal_cli conformance_runner
    succeeds ctest --test-dir build --verbose
    expect_match stdout 'Metal reads: hello'
    expect_match stdout 'failed out of 1$'
}

test_apples_header_names_shadow_nothing_unless_asked_for() {
    expect_equal "$(ls "$(prefix)/include")" vkmetal
}

test_libraries_have_sonames_and_export_the_listed_symbols_alone() {
    for stem in libhostmetal libvkmetal libVkLayer_vkmetal; do
        name=$stem.so
        library=$(find "$(prefix)" -name "$name")
        LC_ALL=C sort "$source/tests/packages/symbols/$stem"*.txt >listed
        nm -D --defined-only -j "$library" | LC_ALL=C sort | diff listed -
        [[ $name == libVkLayer* ]] && continue
        readelf -d "$library" >dynamic
        expect_match dynamic "SONAME.*\[$name\.${version%%.*}\]"
    done
    expect_equal "$(find "$(prefix)" -name '*.so' | wc -l)" 3
}

test_the_man_page_is_well_formed_and_has_every_option() {
    MANWIDTH=200 LC_ALL=C succeeds man --warnings -M "$(prefix)/share/man" vkmetal
    expect_text stderr
    for option in $("$(prefix)/bin/vkmetal" run --help | grep -oE '^  --[a-z-]+'); do
        expect_match stdout "^ +$option"
        expect_match "$source/docs/settings.md" "\`$option"
    done
}

test_uninstall_removes_our_files_and_no_others() {
    expect_equal "$(find "$scratch/set_up/un installed" ! -type d -printf '%P\n')" include/other.h
    expect_equal "$(find "$scratch/set_up/un installed" -name '*vkmetal*')" ''
}

test_neither_configuring_nor_packaging_draws_a_warning() {
    expect_no_match "$scratch/set_up/configure.log" '[Ww]arning'
    expect_no_match "$scratch/set_up/cpack.log" '[Ww]arning'
}

test_the_debian_package_names_its_dependencies_and_works() {
    deb=$(echo "$scratch/set_up/deb/vkmetal_${version}"_*.deb)
    dpkg-deb --field "$deb" Depends | tr , '\n' | awk '{ print $1 }' | sort >depends
    expect_text depends libblocksruntime0 libc6 libgcc-s1 libobjc4 libvulkan1
    dpkg-deb --info "$deb" shlibs >libraries
    expect_text libraries "libhostmetal 0 vkmetal (>= $version)" "libvkmetal 0 vkmetal (>= $version)"
    dpkg-deb --extract "$deb" root
    succeeds root/usr/bin/vkmetal info
    expect_match stdout 'VK_EXT_metal_objects +from vkmetal'
}

run_tests
