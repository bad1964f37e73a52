#!/bin/sh
# Builds without vector instructions, with gcc and with clang, and passes the
# arguments to tools/test.R.
set -eu
status=0
for build in portable-gcc portable-clang; do
  sh tools/install.sh $build
  sh tools/test-build.sh $build "$@" || status=1
done
exit $status
