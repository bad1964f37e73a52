#!/bin/sh
# Builds the source package in build/NAME. It is built from the checkout itself,
# so that a file missing from .Rbuildignore shows up in the check.
set -eu
rm -rf "build/$1"
mkdir -p "build/$1/digof"
# R CMD build would copy all of build/ before ignoring it.
tar -cf - --exclude=./build --exclude=./.git . | tar -xf - -C "build/$1/digof"
cd "build/$1"
MAKEFLAGS=-j2 R CMD build digof
