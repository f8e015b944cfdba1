#!/bin/sh
# Usage: suite_catches.sh CONFORMANCE SABOTAGE
# The suite must pass while the saboteur is idle, and fail on a check of its own once it acts.
set -eu
suite=$1
sabotage=$2
case $sabotage in
stale_copy) cases=image.an_exported_texture_has_the_images_shape_and_pixels ;;
dropped_signal) cases=sync.the_nth_signal_writes_the_value_at_creation_plus_n/submit_ ;;
swapped_planes) cases=image.each_plane_exports_a_texture_of_its_own ;;
esac

run() {
    "$suite" --validation off --layer-above VK_LAYER_VKMETAL_test_saboteur "$cases"
}

honest=$(run) || { echo "$honest"; exit 1; }
if ! echo "$honest" | grep -q '] pass '; then
    echo "$honest"
    exit 77
fi
if spoiled=$(TEST_SABOTAGE=$sabotage run); then
    echo "the suite did not notice $sabotage"
    exit 1
fi
echo "$spoiled"
echo "$spoiled" | grep -q '| [a-z_]*\.c:[0-9]*: \|FAIL .*: [a-z_]*\.c:[0-9]*: '
