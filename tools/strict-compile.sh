#!/bin/sh
# Compiles every C file with warnings as errors, then runs clang-tidy.
set -eu
flags="-std=gnu11 -isystem $(Rscript -e 'cat(R.home("include"))')"
for compiler in gcc clang; do
  for variant in -UDIGOF_NO_SIMD -DDIGOF_NO_SIMD; do
    echo "$compiler $variant"
    # Some warnings come only from the optimiser, so parsing is not enough.
    printf '%s\n' src/*.c | xargs -P 2 -n 1 $compiler $flags $variant -O2 \
      -Wall -Wextra -Wpedantic -Wstrict-prototypes -Werror -c -o /dev/null
  done
done
echo clang-tidy
printf '%s\n' src/*.c |
  xargs -P 2 -I FILE clang-tidy --quiet FILE -- $flags
