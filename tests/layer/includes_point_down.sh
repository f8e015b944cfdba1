#!/bin/sh
# Usage: includes_point_down.sh LAYER_FOLDER
# Fails on an include of a higher floor, and on a folder that has no floor.
set -eu
floors="util handles dump core checks backing resources events recording queue export entry"

for folder in "$1"/*/; do
    case " $floors " in
    *" $(basename "$folder") "*) ;;
    *) echo "$folder has no floor" >&2 && exit 1 ;;
    esac
done

above=$floors
status=0
for floor in $floors; do
    above=${above#"$floor"}
    above=${above# }
    for higher in $above; do
        if grep -rnE "#include [\"<](\.\./|layer/)?$higher/" "$1/$floor"; then
            echo "$floor includes $higher, which is above it" >&2
            status=1
        fi
    done
done
exit $status
