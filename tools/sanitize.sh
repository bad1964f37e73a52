#!/bin/sh
# Tests the sanitised build. R itself is not instrumented, so the sanitiser's
# library must be loaded first, and R's own leaks ignored.
set -eu
export ASAN_OPTIONS=detect_leaks=0
export UBSAN_OPTIONS=print_stacktrace=1
export DIGOF_BRIEF=true
# With libstdc++ loaded late, the first C++ exception in any package aborts.
LD_PRELOAD="$(gcc -print-file-name=libasan.so) $(gcc -print-file-name=libstdc++.so)"
export LD_PRELOAD
exec sh tools/test-build.sh sanitize "$@"
