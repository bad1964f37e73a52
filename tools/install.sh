#!/bin/sh
# Installs one configuration: "default" into build/library, or one named in
# tools/makevars/ into build/NAME/library.
set -eu
sh tools/stage.sh "$1"
if [ "$1" = default ]; then
  library=build/library
  load=
else
  library=build/$1/library
  # A sanitised library loads only with its sanitiser preloaded.
  load=--no-test-load
  export R_MAKEVARS_USER="$PWD/tools/makevars/$1.mk"
fi
mkdir -p "$library"
log=build/$1/install.log
if ! MAKEFLAGS=-j2 R CMD INSTALL $load -l "$library" "build/$1/digof" \
  >"$log" 2>&1; then
  cat "$log"
  exit 1
fi
echo "Installed digof ($1) in $library"
