# shellcheck shell=bash
# For tests of whole programs. A script defines functions named test_*, then calls run_tests.
# Each runs in a subshell, in an empty folder, and stops at its first failing command.

fail() {
    printf 'line %s: %s\n' "${BASH_LINENO[-5]}" "$*"
    tail -v -n 40 stdout stderr 2>/dev/null || true
    exit 1
}

# expect_status STATUS COMMAND...: runs it, and keeps its output in the files stdout and stderr.
expect_status() {
    local status=0
    "${@:2}" >stdout 2>stderr || status=$?
    ((status == $1)) || fail "exit status $status, not $1: ${*:2}"
}

succeeds() {
    expect_status 0 "$@"
}

# expect_match FILE REGEX
expect_match() {
    grep -qE -- "$2" "$1" || fail "no line of $1 matches: $2"
}

expect_no_match() {
    [[ -f $1 ]] || fail "there is no file $1"
    ! grep -E -- "$2" "$1" || fail "a line of $1 matches: $2"
}

# expect_equal ACTUAL EXPECTED
expect_equal() {
    [[ $1 == "$2" ]] || fail "got \"$1\", not \"$2\""
}

# expect_text FILE LINE...: the file has exactly these lines.
expect_text() {
    expect_equal "$(<"$1")" "$(printf '%s\n' "${@:2}")"
}

# expect_error STATUS REGEX COMMAND...: the command fails with one line, on stderr.
expect_error() {
    expect_status "$1" "${@:3}"
    expect_equal "$(wc -l <stderr)" 1
    expect_match stderr "$2"
    expect_text stdout
}

# Call it outside any condition: inside one, bash ignores set -e.
run_isolated() (
    set -eEuo pipefail
    trap 'echo "line $LINENO: failed: $BASH_COMMAND"' ERR
    mkdir "$scratch/$1"
    cd "$scratch/$1"
    "$1"
)

# First runs set_up, if there is one. ONLY in the environment picks tests by part of their name.
run_tests() {
    local name status passed=0 failed=0
    scratch=$(realpath "$(mktemp -d)")
    trap 'rm -rf "$scratch"' EXIT
    if declare -F set_up >/dev/null; then
        run_isolated set_up
        status=$?
        ((status == 0)) || return 1
    fi
    for name in $(compgen -A function test_ | grep -F "${ONLY:-}"); do
        run_isolated "$name"
        status=$?
        if ((status == 0)); then
            echo "ok      ${name#test_}"
            ((++passed))
        else
            echo "FAILED  ${name#test_}"
            ((++failed))
        fi
    done
    echo "$passed passed, $failed failed"
    ((passed > 0 && failed == 0))
}
