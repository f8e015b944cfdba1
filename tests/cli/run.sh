#!/usr/bin/env bash
# `vkmetal run` with programs that use no Vulkan. Arguments: the command, its version.
# shellcheck disable=SC2016 # the child shells expand these
# shellcheck source=tests/common/harness.sh
source "$(dirname "$0")/../common/harness.sh"
vkmetal=$1 version=$2
table=$(realpath "$(dirname "$0")/../../src/settings/settings.json")
unset VK_LAYER_PATH VK_ADD_LAYER_PATH VK_INSTANCE_LAYERS

# A shell command that reports as the layer and hostmetal do.
reports() {
    printf 'printf "%s" >>"$VKMETAL_REPORT_FILE"' "$1"
}

test_the_version_is_the_projects() {
    succeeds "$vkmetal" --version
    expect_text stdout "vkmetal $version"
}

test_every_command_has_help() {
    succeeds "$vkmetal" --help
    cp stdout overview
    for command in run info conformance; do
        expect_match overview "^  $command "
        succeeds "$vkmetal" $command --help
        expect_match stdout "^Usage: vkmetal $command"
    done
}

test_wrong_usage_is_named() {
    expect_status 2 "$vkmetal"
    expect_match stderr '^Usage'
    expect_status 2 "$vkmetal" walk
    expect_match stderr 'unknown command "walk"'
    expect_error 2 'no program to run' "$vkmetal" run --trace --
    expect_error 2 '"--trac"; the options are --strict, .*--trace' "$vkmetal" run --trac true
    expect_error 2 '--dump needs a value' "$vkmetal" run --dump -- true
    expect_error 2 '--mute needs a value' "$vkmetal" run --mute
    expect_error 2 'trace cannot be "maybe"; use true' "$vkmetal" run --trace=maybe true
    expect_error 2 'unknown option "--xml"' "$vkmetal" info --xml
}

test_a_value_that_lost_its_equals_sign_is_not_taken_for_the_program() {
    expect_error 2 'write --trace=true,' "$vkmetal" run --strict --trace true -- false
    expect_error 2 'write --trace=true,' "$vkmetal" run --trace true false
    expect_error 2 'write --share-all=ON,' "$vkmetal" run --share-all ON --strict -- false
    expect_error 2 'write --force-mirror=0,' "$vkmetal" run --force-mirror 0 -- false
    expect_error 2 '--strict takes no value' "$vkmetal" run --strict true -- false
}

test_a_program_may_have_a_switchs_word_as_its_name_and_two_hyphens_as_an_argument() {
    succeeds "$vkmetal" run --trace true
    succeeds "$vkmetal" run --trace -- true argument
    expect_status 1 "$vkmetal" run --trace=on false -- argument
    succeeds "$vkmetal" run --trace echo -- argument
    expect_text stdout '-- argument'
}

# shellcheck disable=SC2088 # the command expands these
test_a_tilde_is_the_home_folder() {
    export HOME=$PWD/home
    mkdir home
    succeeds "$vkmetal" run --dump=~/frames --report-file '~' printenv VKMETAL_DUMP VKMETAL_REPORT_FILE
    expect_text stdout "$HOME/frames" "$HOME"
    succeeds "$vkmetal" run --dump=~root/frames printenv VKMETAL_DUMP
    expect_text stdout ~root/frames
    succeeds "$vkmetal" run --dump=~no-such-user/a --report-file=./~ printenv VKMETAL_DUMP VKMETAL_REPORT_FILE
    expect_text stdout "$PWD/~no-such-user/a" "$PWD/./~"
    VKMETAL_REPORT_FILE='~/report' expect_status 1 "$vkmetal" run --strict sh -c "$(reports 'rule\tA\n')"
    expect_text home/report $'rule\tA'
}

test_output_that_cannot_be_written_is_an_error() {
    expect_error 1 'cannot write the output' sh -c '"$0" --version >&-' "$vkmetal"
}

test_arguments_and_input_reach_the_program() {
    for mode in -- --strict; do
        succeeds "$vkmetal" run $mode sh -c 'cat; printf "[%s]" "$@"' sh --trace 'a b' '' <<<in
        expect_text stdout in '[--trace][a b][]'
    done
}

test_the_exit_status_is_the_programs() {
    for mode in -- --strict; do
        expect_status 42 "$vkmetal" run $mode sh -c 'exit 42'
    done
}

test_a_program_that_cannot_run_gets_one_line_and_the_shells_status() {
    touch plain
    for mode in -- --strict; do
        expect_error 127 'cannot run \./absent: No such file' "$vkmetal" run $mode ./absent
        expect_error 126 'cannot run \./plain: Permission' "$vkmetal" run $mode ./plain
    done
}

test_the_signal_that_ends_the_program_ends_the_command() {
    for mode in -- --strict; do
        # Unlike a shell, xargs tells a signal from an exit status.
        expect_status 125 env LC_ALL=C xargs "$vkmetal" run $mode sh -c 'kill -TERM $$' <<<sh
        expect_match stderr 'terminated by signal 15'
    done
}

test_a_signal_to_the_command_reaches_the_program() {
    mkfifo ready
    for mode in -- --strict; do
        for signal in TERM HUP USR1 USR2; do
            env --default-signal "$vkmetal" run $mode sh -c \
                "trap 'exit 7' $signal; echo >ready; while sleep 0.05; do :; done" 2>stderr &
            read -r <ready
            kill -$signal $!
            expect_status 7 wait $!
        done
    done
}

test_our_layer_goes_above_the_users_and_is_named_once() {
    VK_INSTANCE_LAYERS=first:VK_LAYER_VKMETAL_interop:second \
        succeeds "$vkmetal" run "$vkmetal" run printenv VK_INSTANCE_LAYERS
    expect_text stdout VK_LAYER_VKMETAL_interop:first:second
}

test_the_users_layer_paths_are_kept() {
    for variable in VK_ADD_LAYER_PATH VK_LAYER_PATH; do
        succeeds env $variable=/one:/two "$vkmetal" run printenv $variable
        expect_match stdout '^/[^:]*/VkLayer_vkmetal\.json:/one:/two$'
    done
    expect_status 1 "$vkmetal" run printenv VK_LAYER_PATH
}

test_the_command_works_through_a_link() {
    ln -s "$vkmetal" link
    succeeds ./link run sh -c 'cat "$VK_ADD_LAYER_PATH"'
    expect_match stdout '"name": "VK_LAYER_VKMETAL_interop"'
}

test_a_command_parted_from_its_manifest_says_so() {
    cp "$vkmetal" alone
    expect_error 125 'installation is incomplete: .*VkLayer_vkmetal.json' ./alone run true
}

test_every_setting_is_a_flag_and_is_in_the_help_and_the_manifest() {
    "$vkmetal" run sh -c 'cat "$VK_ADD_LAYER_PATH"' >manifest
    expect_equal "$(jq -S .layer.features.settings manifest)" "$(jq -S . "$table")"
    "$vkmetal" run --help >usage
    jq -r '.[] | "\(.key) \(.env) \(.type)"' "$table" >rows
    while read -r key variable type; do
        [[ $type == BOOL ]] && value=1 || value=/value
        succeeds "$vkmetal" run "--${key//_/-}=$value" printenv "$variable"
        expect_text stdout "$value"
        expect_match usage "^  --${key//_/-} .*$variable"
    done <rows
}

test_a_flag_overrides_the_environment() {
    VKMETAL_TRACE=1 succeeds "$vkmetal" run --trace=OFF printenv VKMETAL_TRACE
    expect_text stdout 0
}

test_relative_paths_survive_a_change_of_folder() {
    succeeds "$vkmetal" run --dump 'my frames' printenv VKMETAL_DUMP
    expect_text stdout "$PWD/my frames"
}

test_muted_rules_add_up() {
    VKMETAL_MUTE=1 succeeds "$vkmetal" run --mute 2 --mute=3,4 printenv VKMETAL_MUTE
    expect_text stdout 1,2,3,4
}

test_strict_passes_a_clean_run_and_leaves_no_file() {
    mkdir temporary
    TMPDIR=$PWD/temporary succeeds "$vkmetal" run --strict true
    expect_text stderr 'vkmetal: strict: no rule broken, no call refused'
    expect_equal "$(ls -A temporary)" ''
}

test_strict_counts_by_rule_with_the_most_frequent_first() {
    expect_status 1 "$vkmetal" run --strict sh -c \
        "$(reports 'rule\tA\nrule\tB\nrefusal\tcall:\nrule\tB\n')"
    expect_text stderr 'vkmetal: strict: 3 rule violations, 1 refused call' \
        '       2  B' '       1  refused: call:' '       1  A'
}

test_strict_lists_what_moltenvk_tolerates_apart_and_fails_only_on_the_rest() {
    local passed_over='vkmetal: strict: passed over 2 rule violations that MoltenVK tolerates'
    succeeds "$vkmetal" run --strict sh -c "$(reports 'tolerated\tA\ntolerated\tA\n')"
    expect_text stderr "$passed_over" '       2  A' \
        'vkmetal: strict: no other rule broken, no call refused'
    expect_status 1 "$vkmetal" run --strict sh -c \
        "$(reports 'tolerated\tA\nrule\tB\ntolerated\tA\n')"
    expect_text stderr "$passed_over" '       2  A' \
        'vkmetal: strict: 1 rule violation, 0 refused calls' '       1  B'
}

test_strict_points_to_like_moltenvk_only_for_rules_that_moltenvk_can_tolerate() {
    local rule=VUID-VkExportMetalObjectsInfoEXT-pNext
    expect_status 1 "$vkmetal" run --strict sh -c \
        "$(reports "rule\t$rule-06791\nrule\t$rule-06800\n")"
    expect_match stderr "MoltenVK can tolerate $rule-06791; --like-moltenvk"
    expect_no_match stderr 'MoltenVK.*06800'
}

test_like_moltenvk_is_a_switch_with_a_variable() {
    succeeds "$vkmetal" run --like-moltenvk printenv VKMETAL_LIKE_MOLTENVK
    expect_text stdout 1
}

test_strict_keeps_a_failing_programs_own_status() {
    expect_status 9 "$vkmetal" run --strict sh -c "$(reports 'rule\tA\n'); exit 9"
    expect_match stderr '1 rule violation, 0 refused calls'
}

test_strict_adds_to_the_report_file_but_judges_only_this_run() {
    printf 'rule\tOLD\n' >report
    succeeds "$vkmetal" run --strict --report-file report true
    expect_status 1 "$vkmetal" run --strict --report-file report sh -c "$(reports 'rule\tNEW\n')"
    expect_text report $'rule\tOLD' $'rule\tNEW'
}

test_an_outer_strict_run_sees_what_an_inner_one_saw() {
    expect_status 1 "$vkmetal" run --strict sh -c '"$0" run --strict sh -c "$1"; true' \
        "$vkmetal" "$(reports 'rule\tA\n')"
    expect_equal "$(grep -c '1  A$' stderr)" 2
}

test_strict_does_not_start_without_its_files() {
    TMPDIR=$PWD/absent expect_error 125 'cannot create a file in' "$vkmetal" run --strict echo ran
    expect_error 125 'cannot write .*absent/report' \
        "$vkmetal" run --strict --report-file absent/report echo ran
}

run_tests
