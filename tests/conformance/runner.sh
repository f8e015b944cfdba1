#!/usr/bin/env bash
# Usage: runner.sh SAMPLES XMLLINT
# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"
program=$1
xmllint=$2

# refuses REGEX ARGUMENT...
refuses() {
    expect_error 2 "$1" "$program" "${@:2}"
}

xpath() {
    "$xmllint" --xpath "$1" junit.xml
}

# run STATUS ARGUMENT...
run() {
    expect_status "$1" "$program" "${@:2}"
}

test_the_list_is_sorted_gives_each_class_and_runs_nothing() {
    run 0 --list good_
    expect_text stdout "spec    samples.good_but_skipped" \
        "vkmetal samples.good_promised" \
        "spec    samples.good_required" \
        "spec    samples.good_row/one" \
        "spec    samples.good_row/two"
}

test_patterns_wildcards_exclusions_and_classes_choose_cases() {
    run 0 --list '*/t?o' promised
    expect_text stdout "vkmetal samples.good_promised" \
        "spec    samples.good_row/two"
    run 0 --list good_ --exclude row --exclude=skipped --class spec
    expect_text stdout "spec    samples.good_required"
    run 0 --list good_ --class=vkmetal
    expect_text stdout "vkmetal samples.good_promised"
}

test_a_drivers_own_implementation_is_held_to_the_specification_alone_unless_asked() {
    run 0 --list --implementation driver
    expect_no_match stdout "vkmetal samples"
    run 0 --list --implementation driver --class all
    expect_match stdout "vkmetal samples"
}

test_progress_counts_the_cases_a_skip_names_its_feature_and_the_totals_go_by_class() {
    run 0 good_
    expect_match stdout "\[1/5\] skip samples.good_but_skipped: needs a feature that is missing"
    expect_match stdout "\[5/5\] pass samples.good_row/two"
    expect_match stdout "Required by the specification: 3 passed, 0 failed, 1 skipped"
    expect_match stdout "Promised only by vkmetal:      1 passed, 0 failed, 0 skipped"
    expect_no_match stdout "said by"
}

test_a_case_gets_its_row_and_the_seed_and_verbose_shows_what_it_printed() {
    run 0 good_ --verbose --seed 42
    expect_match stdout "\| said by a passing case"
    expect_match stdout "\| row 2"
    expect_match stdout "\| seed 42"
}

test_each_kind_of_failure_fails_only_its_own_case_and_says_why() {
    run 1 bad_ good_ --jobs 3
    expect_match stdout "rows\[1\].value is 2 \(0x2\), not 3 \(0x3\) \(step 7\)"
    expect_match stdout "differs in 2 of 8 bytes, first at 2: 0x03, not 0xff"
    expect_match stdout "returned VkResult 2, not 0"
    expect_match stdout "no message 06791"
    expect_match stdout "FAIL samples.bad_crash: killed by signal 9"
    expect_match stdout "FAIL samples.bad_exit: exit status 23"
    expect_match stdout "Failed \(vkmetal\): samples.bad_crash"
    expect_match stdout "Required by the specification: 3 passed, 5 failed, 1 skipped"
    expect_match stdout "Promised only by vkmetal:      1 passed, 3 failed, 0 skipped"
}

test_a_flood_of_output_is_cut_to_its_end() {
    run 1 bad_flood
    expect_match stdout "after the flood"
    [ "$(wc -c <stdout)" -lt 200000 ] || fail "the whole flood was printed"
}

test_the_junit_file_is_well_formed_whatever_was_printed_and_has_a_suite_for_each_class() {
    run 1 bad_ good_ --junit junit.xml
    succeeds "$xmllint" --noout junit.xml
    expect_equal "$(xpath 'concat(//testsuite[@name="spec"]/@tests, " ", //testsuite[@name="spec"]/@failures,
        " ", //testsuite[@name="spec"]/@skipped, " ", //testsuite[@name="vkmetal"]/@tests)')" "9 5 1 4"
    expect_equal "$(xpath 'count(//testcase/failure)')" 8
    expect_equal "$(xpath 'string(//skipped/@message)')" "needs a feature that is missing"
    expect_equal "$(xpath 'substring-after(//*[@name="samples.bad_text"]/failure/@message, ": ")')" \
        '<a href="&">]]> é 色 🎨'
}

test_the_junit_file_may_be_named_with_a_tilde() {
    mkdir home
    HOME=$PWD/home run 0 good_required --junit=~/junit.xml
    succeeds "$xmllint" --noout home/junit.xml
}

test_force_mirror_reaches_the_cases() {
    run 0 mirror_setting --verbose --force-mirror
    expect_match stdout "force_mirror is 1"
    VKMETAL_FORCE_MIRROR=1 run 0 mirror_setting --verbose --force-mirror=off
    expect_match stdout "force_mirror is 0"
}

test_case_runs_one_case_in_the_same_process() {
    run 0 --case samples.good_row/one
    expect_text stdout "row 1"
    run 77 --case samples.good_but_skipped
    expect_text stderr "needs a feature that is missing"
}

test_a_hang_ends_at_the_time_limit() {
    run 1 hang --timeout 1
    expect_match stdout "FAIL samples.hang_with_a_child: no result after 1 seconds"
}

test_jobs_runs_cases_side_by_side() {
    export SAMPLE_PIPE=$PWD/pipe
    mkfifo pipe
    run 0 meet --jobs 2
    expect_match stdout "2 passed, 0 failed, 0 skipped"
}

test_a_signal_ends_the_runner_its_case_and_what_that_started() {
    export SAMPLE_PIPE=$PWD/pipe
    mkfifo pipe
    "$program" hang >stdout 2>&1 &
    runner=$!
    {
        read -r word
        expect_equal "$word" hanging
        kill -TERM "$runner"
        cat
    } <"$SAMPLE_PIPE"
    expect_status 143 wait "$runner"
}

test_a_mistake_on_the_command_line_runs_nothing_and_is_named() {
    refuses "no case matches 'typo'" good_ typo
    refuses "no case is named 'good_'" --case good_
    refuses "leave no case" good_ --exclude good_
    refuses "unknown option '--lost'" --lost
    refuses "--class takes spec.vkmetal.all, not 'spe'" --class spe
    refuses "--jobs takes a number from 1 to 64, not '0'" --jobs 0
    refuses "--timeout takes a number" --timeout 5s
    refuses "--junit takes FILE" --junit
    refuses "--list takes no value" --list=yes
    refuses "--verbose takes no value" --verbose on
    refuses "write --force-mirror=on," --force-mirror on
    refuses 'force_mirror cannot be "maybe"' --force-mirror=maybe
    refuses "a setting of the layer" --force-mirror --implementation driver
    refuses "cannot write none/junit.xml" good_ --junit "none/junit.xml"
    # shellcheck disable=SC2046
    refuses "at most 8 layers" $(seq -f --layer-above=%g 9)
    # shellcheck disable=SC2046
    refuses "at most 256 patterns" $(seq 257)
}

test_a_junit_file_that_cannot_be_completed_fails_the_run() {
    if [ -w /dev/full ]; then
        run 2 good_required --junit /dev/full
        expect_match stderr "cannot write /dev/full"
    fi
}

test_help_names_the_options_and_the_exit_statuses() {
    run 0 --help
    expect_match stdout "--implementation layer\|driver"
    expect_match stdout "Exit status"
}

run_tests
