#!/bin/sh
# Cross-compiles the package for 64-bit ARM and tests it in Debian's R for that
# processor, under qemu. The arguments go to tools/test.R. It needs Debian.
set -eu
root=$PWD/build/arm-root
if [ ! -e "$root/unpacked" ]; then
  # apt keeps this state apart from the system's, and installs nothing.
  mkdir -p "$root/apt/lists/partial" "$root/apt/archives/partial"
  : >"$root/apt/status"
  apt="apt-get -qq -y -o APT::Architecture=arm64 -o APT::Architectures=arm64 \
    -o APT::Sandbox::User=$(id -un) -o Dir::State=$root/apt \
    -o Dir::State::status=$root/apt/status -o Dir::Cache=$root/apt"
  $apt update
  $apt --download-only --no-install-recommends install r-base-core \
    $(printf 'r-cran-%s ' cli data.table future generics matrix progressr testthat)
  for package in "$root"/apt/archives/*.deb; do dpkg -x "$package" "$root"; done
  touch "$root/unpacked"
fi

# Only the shared library differs from the native build.
sh tools/install.sh arm
libraries=$root/usr/lib/aarch64-linux-gnu
aarch64-linux-gnu-gcc -std=gnu11 -O2 -Wall -Wextra -Wpedantic -Werror -fpic \
  -shared -pthread -isystem "$root/usr/share/R/include" src/*.c \
  "$libraries/lapack/liblapack.so.3" "$libraries/blas/libblas.so.3" \
  -o build/arm/library/digof/libs/digof.so

export R_HOME="$root/usr/lib/R" R_SHARE_DIR="$root/usr/share/R/share"
export R_LIBS="$PWD/build/arm/library:$R_HOME/site-library"
cd build/arm/digof
exec qemu-aarch64 -L "$root" \
  -E "LD_LIBRARY_PATH=$R_HOME/lib:$libraries/blas:$libraries/lapack" \
  "$R_HOME/bin/exec/R" --vanilla --no-echo -f ../../../tools/test.R --args "$@"
