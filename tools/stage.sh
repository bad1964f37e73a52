#!/bin/sh
# Copies the sources to build/NAME/digof. Every build starts from such a copy,
# so none can meet the objects of another configuration or an older header.
set -eu
stage=build/$1/digof
rm -rf "build/$1"
mkdir -p "$stage"
for part in .Rbuildignore DESCRIPTION LICENSE NAMESPACE NEWS.md README.md \
  R data inst man src tests vignettes; do
  if [ -e "$part" ]; then cp -R "$part" "$stage"; fi
done
rm -f "$stage"/src/*.o "$stage"/src/*.so "$stage"/src/*.dll "$stage"/src/*.gc*
