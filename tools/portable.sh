#!/bin/sh
# Builds with gcc and with clang, without OpenMP or vector instructions, and
# passes the arguments to tools/test.R. Each build has one thread, so the two
# are tested side by side.
set -eu
builds="portable-gcc portable-clang"
for build in $builds; do sh tools/install.sh "$build"; done

jobs=
for build in $builds; do
  # Snapshot tests write beside their files, so each run uses its own copy.
  (
    export R_LIBS="$PWD/build/$build/library:${R_LIBS:-}"
    cd "build/$build/digof"
    Rscript ../../../tools/test.R "$@" >../test.log 2>&1
  ) &
  jobs="$jobs $!"
done
status=0
for job in $jobs; do wait "$job" || status=1; done
for build in $builds; do cat "build/$build/test.log"; done
exit $status
