#!/usr/bin/env bash
# The C examples. Each also checks its own pixels. Arguments: the command, their folder, png_tool.
# shellcheck source=tests/common/harness.sh
source "$(dirname "$0")/../common/harness.sh"
vkmetal=$1 examples=$2 png_tool=$3
export VK_INSTANCE_LAYERS=VK_LAYER_KHRONOS_validation
# The validation layer is last in the path. Those that know the new setting warn of the old one.
if grep -q validate_sync "${VK_LAYER_PATH##*:}/VkLayer_khronos_validation.json"; then
    export VK_KHRONOS_VALIDATION_VALIDATE_SYNC=true
else
    export VK_LAYER_ENABLES=VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT
fi

# runs_cleanly EXAMPLE ARGUMENT...: neither layer has anything to say.
runs_cleanly() {
    succeeds "$vkmetal" run --strict -- "$examples/$1" "${@:2}"
    expect_text stderr 'vkmetal: strict: no rule broken, no call refused'
    expect_equal "$(wc -l <stdout)" 2
    expect_match stdout "match(es)? the CPU's"
}

# same_on_both_paths EXAMPLE ARGUMENT...: leaves the picture in EXAMPLE.png.
same_on_both_paths() {
    runs_cleanly "$@"
    VKMETAL_FORCE_MIRROR=1 runs_cleanly "$@" -o mirror.png
    cmp "$1.png" mirror.png
}

# expect_pixel FILE X Y "WIDTHxHEIGHT RRGGBBAA"
expect_pixel() {
    expect_equal "$("$png_tool" pixel "$1" "$2" "$3")" "$4"
}

# filter_fails REGEX ARGUMENT...
filter_fails() {
    expect_error 1 "^error: $1" "$vkmetal" run -- "$examples/filter" "${@:2}"
    [[ ! -e filter.png ]] || fail "a picture was written"
}

test_the_filter_draws_its_own_input() {
    same_on_both_paths filter
    expect_pixel filter.png 410 84 '600x240 f0f0b0ff' # the sun, flattened
}

test_the_filter_reads_every_kind_of_png_alike() {
    for kind in rgba8 rgb8 rgba16 grey1 grey16 grey-alpha palette interlaced; do
        "$png_tool" write "my $kind.png" $kind 37 21
        runs_cleanly filter "my $kind.png" -o $kind.png
        cmp rgba8.png $kind.png
    done
    expect_pixel rgba8.png 3 3 '37x21 101010ff'  # inside a black square
    expect_pixel rgba8.png 11 3 '37x21 f0f0f0ff' # inside a white one
    expect_pixel rgba8.png 8 3 '37x21 000000ff'  # on the edge between them
}

test_the_filter_takes_any_size() {
    for size in 1x1 1x300 4099x3 1366x77; do
        "$png_tool" write input.png grey1 "${size%x*}" "${size#*x}"
        runs_cleanly filter input.png
        expect_pixel filter.png 0 0 "$size 101010ff"
    done
}

test_a_missing_or_broken_file_gets_one_line() {
    "$png_tool" write good.png rgb8 64 64
    head -c 70 good.png >short.png
    { head -c 60 good.png && printf damage && tail -c +67 good.png; } >damaged.png
    echo 'This is no picture.' >text.png
    touch empty.png
    mkdir folder.png
    filter_fails 'cannot read absent.png: No such file' absent.png
    filter_fails 'cannot read folder.png: Is a directory' folder.png
    filter_fails 'cannot read empty.png: the file ends too soon' empty.png
    filter_fails 'cannot read short.png: the file ends too soon' short.png
    filter_fails 'cannot read text.png: Not a PNG' text.png
    filter_fails 'cannot read damaged.png: .' damaged.png
}

test_a_picture_beyond_metals_limit_gets_both_sizes() {
    "$png_tool" write wide.png grey1 16385 1
    filter_fails 'wide.png is 16385x1, .* at most 16384' wide.png
}

test_an_output_that_cannot_be_written_gets_one_line() {
    filter_fails 'cannot write absent/out.png: No such file' -o absent/out.png
}

test_wrong_arguments_get_the_usage() {
    filter_fails 'cannot use "--sharpen"; usage' --sharpen
    expect_error 1 '-n takes a number .* not "0"' "$examples/player" -n 0
}

test_without_the_layer_an_example_says_how_to_get_it() {
    expect_error 1 'vkmetal run' "$examples/filter"
}

test_the_player_shows_the_last_frame() {
    same_on_both_paths player -n 7
    runs_cleanly player -n 1 -o first.png
    ! cmp -s first.png player.png || fail "frames 1 and 7 are the same"
}

test_two_processes_share_every_frame() {
    same_on_both_paths two_processes -n 7
    runs_cleanly two_processes -n 1 -o first.png
    ! cmp -s first.png two_processes.png || fail "frames 1 and 7 are the same"
}

if [[ $VKMETAL_TEST_DRIVER != swiftshader ]]; then
    test_two_processes_copy_nothing() {
        succeeds "$vkmetal" run --trace -- "$examples/two_processes" -n 1
        expect_match stderr alias
        expect_no_match stderr mirror
    }
fi

run_tests
