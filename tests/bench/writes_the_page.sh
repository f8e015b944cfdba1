#!/bin/sh
# Usage: writes_the_page.sh BENCH PAGE
set -eu
bench=$1
page=$2
folder=$(mktemp -d)
trap 'rm -r "$folder"' EXIT

fail() {
    echo "$1" >&2
    exit 1
}

refuses() {
    words=$1
    shift
    if "$bench" "$@" 2>"$folder/said"; then fail "accepted: $*"; fi
    grep -q "$words" "$folder/said" || fail "no '$words' for: $*"
}

prose() {
    sed '/<!-- figures/,/<!-- end of figures/d' "$1"
}

refuses 'no row' no-such-row
refuses 'no driver' --driver none
refuses 'from 1 to' --rounds 0
refuses 'must follow' --rounds
refuses 'every row' --write "$folder" submit
refuses 'No such file' --write "$folder"
prose "$page" >"$folder/performance.md"
refuses 'mark the figures' --write "$folder"

cp "$page" "$folder"
"$bench" --quick --write "$folder"
[ "$(prose "$page")" = "$(prose "$folder/performance.md")" ] || fail "the prose changed"
grep -q 'Measured in 1 rounds' "$folder/performance.md" || fail "the figures are the old ones"
"$bench" --help | sed '1,/^Rows:/d' | while read -r row _; do
    grep -q "^| \`$row\` |.*[0-9].*|.*[0-9].*|\$" "$folder/performance.md" || fail "no row $row"
done
grep -q '>handoff-alias<' "$folder/images/performance.svg" || fail "the chart has no rows"
