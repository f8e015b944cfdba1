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
refuses 'from 1 to' --seconds soon
refuses 'mesa26 is not installed' --driver mesa26 --stacks "$folder"
refuses 'must follow' --rounds
refuses 'every row' --write "$folder" submit
refuses 'No such file' --write "$folder"
prose "$page" >"$folder/performance.md"
refuses 'mark the figures' --write "$folder"

"$bench" --quick --driver lavapipe --processes 5 descriptors frames-mappings >"$folder/said"
grep -q '^| .descriptors. |.*× ([0-9.]* to [0-9.]*).*n = 5 |$' "$folder/said" ||
    fail "a timed row has no interval over five processes"
[ "$(grep -c '^| `' "$folder/said")" -eq 2 ] || fail "rows ran that were not asked for"

sed 's/^Build: .*/The old figures./' "$page" >"$folder/performance.md"
"$bench" --quick --write "$folder" >"$folder/said"
[ "$(prose "$page")" = "$(prose "$folder/performance.md")" ] || fail "the prose changed"
! grep 'The old figures' "$folder/performance.md" || fail "the figures are the old ones"
! grep -vxFf "$folder/performance.md" "$folder/said" || fail "the page lacks what was printed"
"$bench" --help | sed '1,/^Rows:/d' | while read -r row _; do
    grep -q "^| \`$row\` |" "$folder/said" || fail "no row $row"
done
! grep 'Not run' "$folder/said" | grep -v '^| .\(program-.*\|draw-alias\|draw-heap\). |' ||
    fail "a row did not run that needs nothing special"
grep -q '>assets-idle<' "$folder/images/performance.svg" || fail "the chart has no rows"
