#!/bin/sh
# Runs the steps named by the arguments, "test" and "check", on the newest R for
# which conda-forge has the package's dependencies.
set -eu
if ! command -v micromamba >/dev/null; then
  echo "Skipped: the current R comes through micromamba, which is not installed."
  exit 0
fi
prefix=$PWD/build/conda
# Small packages of plain R come from CRAN, so that they cannot hold R back.
wanted=$(sed -n '/^Imports:/,/^VignetteBuilder:/s/^  *\([A-Za-z0-9.]*\).*/\1/p' \
  DESCRIPTION | tr '[:upper:]' '[:lower:]' |
  grep -vxE 'compiler|graphics|grdevices|grid|methods|parallel|splines' |
  grep -vxE 'stats|stats4|tools|utils' |
  grep -vxE 'igraphdata|rmtstat' | sed 's/^/r-/' | xargs)
wanted="r-base r-codetools $wanted pandoc qpdf"
# The month is in the stamp so that the environment stays current.
stamp="$(date +%Y-%m) $wanted"
if [ "$(cat "$prefix/stamp" 2>/dev/null)" != "$stamp" ]; then
  rm -rf "$prefix"
  micromamba create -y -p "$prefix" --override-channels -c conda-forge $wanted
  echo "$stamp" >"$prefix/stamp"
fi

# Packages built for another R must stay out of sight.
export PATH="$prefix/bin:$PATH" DIGOF_LIBRARY="$prefix/cran"
export R_LIBS="$DIGOF_LIBRARY" R_LIBS_USER="$DIGOF_LIBRARY"
unset R_HOME R_LIBS_SITE
R --version | head -n 1
Rscript tools/setup.R Imports Suggests
tested=
for step in "$@"; do
  case $step in
  test)
    sh tools/install.sh current
    DIGOF_BRIEF=true sh tools/test-build.sh current
    tested=--no-tests
    ;;
  check)
    # The check would blame the package for the flags that this R was built with.
    _R_CHECK_COMPILATION_FLAGS_KNOWN_=$(R CMD config CFLAGS) \
      sh tools/check.sh current-check $tested
    ;;
  *)
    echo "Unknown step: $step. Give test, check or both." >&2
    exit 2
    ;;
  esac
done
