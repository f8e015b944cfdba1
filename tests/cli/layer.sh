#!/usr/bin/env bash
# The command's options, through the real layer. Arguments: the command, cli_client, png_tool.
# shellcheck source=tests/common/harness.sh
source "$(dirname "$0")/../common/harness.sh"
vkmetal=$1 client=$2 png_tool=$3
rule=VUID-VkExportMetalObjectsInfoEXT-pNext-06792
export VK_INSTANCE_LAYERS=VK_LAYER_KHRONOS_validation

test_a_correct_program_is_silent() {
    succeeds "$vkmetal" run "$client" share
    expect_text stdout
    expect_text stderr
}

test_the_layer_is_on_top_even_where_the_loader_finds_it_again_after_validation() {
    local ours=${VK_LAYER_PATH%%:*} validation=${VK_LAYER_PATH##*:}
    mkdir early late early/vulkan late/vulkan
    ln -s "$validation" early/vulkan/explicit_layer.d
    mkdir late/vulkan/explicit_layer.d
    jq --arg folder "$ours/" '.layer.library_path |= $folder + .' "$ours/VkLayer_vkmetal.json" \
        >late/vulkan/explicit_layer.d/VkLayer_vkmetal.json
    for search in "VK_LAYER_PATH=$validation:$ours" "XDG_DATA_DIRS=$PWD/early:$PWD/late"; do
        succeeds env -u VK_LAYER_PATH "$search" VK_LOADER_DEBUG=layer "$vkmetal" run "$client" share
        expect_equal "$(sed -n '/<Loader>/,$p' stderr | grep -oE 'VK_LAYER_(VKMETAL|KHRONOS)' |
            head -n 2 | tr '\n' ' ')" 'VK_LAYER_VKMETAL VK_LAYER_KHRONOS '
    done
}

test_a_broken_rule_fails_only_a_strict_run() {
    succeeds "$vkmetal" run "$client" break-rule
    expect_match stderr "$rule"
    expect_status 1 "$vkmetal" run --strict "$client" break-rule break-rule break-rule
    tail -n 2 stderr >summary
    expect_text summary 'vkmetal: strict: 3 rule violations, 0 refused calls' "       3  $rule"
}

test_a_call_that_hostmetal_refuses_fails_a_strict_run() {
    expect_status 1 "$vkmetal" run --strict "$client" be-refused
    expect_match stderr '^vkmetal: strict: 0 rule violations, 1 refused call$'
    expect_match stderr '^ +1  refused: .*newTextureWithDescriptor:'
}

test_strict_counts_every_process() {
    # shellcheck disable=SC2016 # the child expands it
    expect_status 1 "$vkmetal" run --strict sh -c '"$0" break-rule & "$0" break-rule; wait' "$client"
    expect_match stderr "^ +2  $rule$"
}

test_a_muted_rule_is_neither_printed_nor_counted() {
    for name in 06792 "06791,$rule"; do
        succeeds "$vkmetal" run --strict --mute "$name" "$client" break-rule
        expect_text stderr 'vkmetal: strict: no rule broken, no call refused'
    done
    expect_status 1 "$vkmetal" run --strict --mute 06791 "$client" break-rule
}

test_muting_a_rule_that_does_not_exist_draws_a_message() {
    succeeds "$vkmetal" run --mute 6792 "$client"
    expect_match stderr '"6792" names no rule'
}

test_the_trace_shows_exports_imports_and_the_path() {
    succeeds "$vkmetal" run --trace "$client" share
    expect_match stderr 'trace: vkExportMetalObjectsEXT: VkImage.*MTLTexture'
    expect_match stderr 'trace: vkCreateImage: .*import'
    expect_match stderr 'trace: .*: alias'
    succeeds "$vkmetal" run --trace --force-mirror "$client" share
    expect_match stderr 'trace: .*mirror.*force_mirror'
    expect_no_match stderr ': alias'
}

test_the_trace_ends_with_the_metal_objects_still_alive() {
    succeeds "$vkmetal" run --trace "$client" keep-texture
    sed -n '/alive/,$p' stderr >alive
    expect_match alive 'Texture'
    succeeds "$vkmetal" run --trace "$client" share
    sed -n '/alive/,$p' stderr >alive
    expect_no_match alive 'Texture'
}

test_the_dump_has_each_shared_images_pixels() {
    for mirror in off on; do
        succeeds "$vkmetal" run --force-mirror=$mirror --dump "new/$mirror" "$client" share
        expect_text stderr
        files=("new/$mirror"/*.png)
        expect_equal ${#files[@]} 2
        for file in "${files[@]}"; do
            expect_equal "$("$png_tool" pixel "$file" 63 1)" '64x2 3f0180ff'
        done
    done
}

# shellcheck disable=SC2088 # the layer expands these
test_the_layer_takes_a_tilde_for_the_home_folder() {
    mkdir home
    HOME=$PWD/home VKMETAL_DUMP='~/frames' VKMETAL_REPORT_FILE='~/report' \
        succeeds "$vkmetal" run "$client" share break-rule
    expect_equal "$(find home/frames -name '*.png' | wc -l)" 2
    expect_text home/report "rule"$'\t'"$rule"
    [[ ! -e '~' ]] || fail "a folder named ~ was made"
}

test_a_dump_that_cannot_be_written_is_reported_and_the_program_goes_on() {
    touch file
    succeeds "$vkmetal" run --dump file/below "$client" share
    expect_match stderr 'cannot create .*file/below: Not a directory'
}

test_the_layer_reads_the_settings_file() {
    printf 'vkmetal_interop.Mute = 06792  # known\r\n' | iconv -t UTF-16 >vk_layer_settings.txt
    succeeds "$vkmetal" run --strict "$client" break-rule
}

test_the_layer_takes_settings_from_the_program() {
    # The structure goes on down for other layers, and an older validation layer does not know it.
    unset VK_INSTANCE_LAYERS
    succeeds "$vkmetal" run "$client" configure-in-code
    expect_text from-code $'rule\tVUID-VkInstanceCreateInfo-pNext-06779'
}

test_conformance_passes_on_its_arguments_and_status() {
    unset VK_INSTANCE_LAYERS
    succeeds "$vkmetal" conformance --list --class spec
    read -r _ name <stdout
    succeeds env -u VK_LAYER_PATH "$vkmetal" conformance --junit results.xml "$name"
    expect_match results.xml '<testsuite .*failures="0"'
    expect_status 2 "$vkmetal" conformance --no-such-option
}

run_tests
