#!/usr/bin/env bash
# Usage: conform.sh SUITE LACKING ARGUMENT...
# Runs the suite on the stand-in that TEST_DRIVER names. A case may skip only for what the driver
# itself lacks, which the regular expression LACKING matches.
set -euo pipefail
suite=$1 lacking=$2
shift 2

"$suite" --validation on --layer-beneath VK_LAYER_VKMETAL_test_driver "$@" |
    awk -v allowed=": needs .*($lacking)" '
        { print }
        /\] skip / && $0 !~ allowed { unexplained = unexplained $0 "\n" }
        END { if (unexplained) { printf "Skipped without a reason in the driver:\n%s", unexplained; exit 1 } }'
