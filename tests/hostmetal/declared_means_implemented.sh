#!/usr/bin/env bash
# Usage: CLANG=clang declared_means_implemented.sh PROBE LIBRARY OBJECTIVE_C_FLAG...
# Every method, function and constant in the Apple-named headers must exist, and the methods must be
# those of apple_selectors.txt, whose spelling was compared with Apple's.
set -euo pipefail
probe=$1 library=$2
shift 2
here=$(dirname "$0")
export LC_ALL=C

tree=$(printf '#import <%s.h>\n' IOSurface/IOSurface MetalFX/MetalFX MetalKit/MetalKit VideoToolbox/VideoToolbox |
    "$CLANG" -x objective-c -I"$here/../../include/apple" "$@" -fsyntax-only -fno-color-diagnostics -Xclang -ast-dump -)

methods=$(awk '
    /^.-ObjC(Interface|Protocol)Decl/ { owner = $NF }
    /^. .-ObjCMethodDecl/ { for (i = 2; i < NF; i++) if (($i == "-" || $i == "+") && owner !~ /^(NS|OS_)/) print owner, $i, $(i + 1) }
' <<<"$tree" | sort -u)
diff <("$probe" methods <<<"$methods") /dev/null
diff <(echo "$methods") "$here/apple_selectors.txt"

symbols=$(sed -nE "s/^.-(Function|Var)Decl .* (k?(CA|CF|CG|CV|IO|MTL|NS|VT)[A-Za-z0-9_]+) '.* extern$/\2/p" <<<"$tree" | sort -u)
grep -qx IOSurfaceCreate <<<"$symbols"
diff <(comm -23 <(echo "$symbols") <(nm -D --defined-only -j "$library" | sed 's/@.*//' | sort)) /dev/null
