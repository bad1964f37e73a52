#!/bin/sh
# Compiles every C file with warnings as errors, then runs clang-tidy.
set -eu
flags="-std=gnu11 -isystem $(Rscript -e 'cat(R.home("include"))')"
for compiler in gcc clang; do
  echo "$compiler"
  # Some warnings come only from the optimiser, so parsing is not enough.
  strict="$compiler $flags -O2 -Wall -Wextra -Wpedantic -Wstrict-prototypes
    -Werror -c -o /dev/null"
  printf '%s\n' src/*.c | xargs -P 2 -n 1 $strict
  grep -l 'DIGOF_.*_KERNELS' src/*.c | xargs -P 2 -n 1 $strict -DDIGOF_NO_SIMD
done
echo clang-tidy
printf '%s\n' src/*.c |
  xargs -P 2 -I FILE clang-tidy --quiet FILE -- $flags
