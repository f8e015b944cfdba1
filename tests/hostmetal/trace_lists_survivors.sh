#!/usr/bin/env bash
# Usage: trace_lists_survivors.sh PROBE
set -euo pipefail

diff <(VKMETAL_TRACE=On "$1" leak 2>&1 | sed -E 's/0x[0-9a-f]+/ADDRESS/') - <<'END'
hostmetal trace: alive at exit: MTLBuffer ADDRESS "two?lines %s", retain count 2
hostmetal trace: 1 Metal object alive at exit
END
diff <(VKMETAL_TRACE=0 "$1" leak 2>&1) /dev/null
