#!/bin/sh
# Usage: rules_are_covered.sh SOURCE_FOLDER PROGRAM_OF_CASES...
# A rule's case has the VUID as its row name, and fails unless it draws that VUID.
set -eu
export LC_ALL=C
source=$1
shift
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT

vuids() {
    grep -o 'VUID-[A-Za-z0-9_-]*' | sort
}

grep '^ *RULE(' "$source/src/layer/checks/rule_table.h" | vuids >"$work/table"
grep '^| ' "$source/docs/rules.md" | grep -o "\`VUID-[^\`]*\`" | vuids >"$work/manual"
for program; do "$program" --list; done | sed -n 's|.*/\([Vv]k[A-Z][^:]*\).*|VUID-\1|p' |
    sort -u >"$work/cases"

echo "$(wc -l <"$work/table") rules in the table"
test -s "$work/table"
cd "$work"
status=0
diff -U0 table manual || status=1
diff -U0 table cases || status=1
exit $status
