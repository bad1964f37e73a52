#!/bin/sh
# Tests the configuration that tools/install.sh built under the name given
# first; the other arguments go to tools/test.R. Snapshot tests write beside
# their files, so each configuration uses its own copy.
set -eu
build=$PWD/build/$1
shift
export R_LIBS="$build/library:${R_LIBS:-}"
cd "$build/digof"
exec Rscript ../../../tools/test.R "$@"
