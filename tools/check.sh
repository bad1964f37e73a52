#!/bin/sh
# R CMD check --as-cran on the built tarball, without the parts that need a
# network. Those are also the only source of the note on a new submission, so
# any note that is left is a failure.
# The first argument names the folder under build/; a second goes to the check.
set -eu
sh tools/tarball.sh "$1"
cd "build/$1"

# An empty local repository stands in wherever the check would list CRAN.
mkdir -p repository/src/contrib
: >repository/src/contrib/PACKAGES
echo "options(repos = c(CRAN = 'file://$PWD/repository'))" >profile.R
export R_PROFILE_USER="$PWD/profile.R"
export _R_CHECK_XREFS_REPOSITORIES_="file://$PWD/repository"
export _R_CHECK_CRAN_INCOMING_REMOTE_=false
export _R_CHECK_SYSTEM_CLOCK_=false

# CRAN applies these limits on threads, though --as-cran does not.
export _R_CHECK_EXAMPLE_TIMING_CPU_TO_ELAPSED_THRESHOLD_=2.5
export _R_CHECK_TEST_TIMING_CPU_TO_ELAPSED_THRESHOLD_=2.5
export _R_CHECK_VIGNETTE_TIMING_CPU_TO_ELAPSED_THRESHOLD_=2.5
unset NOT_CRAN DIGOF_SHARED MAKEFLAGS

manual=
if command -v pdflatex >/dev/null && command -v tidy >/dev/null; then
  # The default font is only in the largest TeX installations.
  export R_RD4PDF=times,hyper
else
  echo "Not checking the PDF and HTML manuals: that needs pdflatex and tidy."
  manual=--no-manual
fi
R CMD check --as-cran $manual ${2:-} digof_*.tar.gz
if ! grep -qx 'Status: OK' digof.Rcheck/00check.log; then
  echo "The check has notes or warnings; see build/$1/digof.Rcheck."
  exit 1
fi
