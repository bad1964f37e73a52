#!/bin/sh
# Tests the build made with ThreadSanitizer. Preloading its library crashes
# shells, so R gets a second home whose executable is linked with it.
set -eu
home=$PWD/build/races/home
real=$(R RHOME)
mkdir -p "$home/bin/exec"
gcc -fsanitize=thread $(R CMD config --cppflags) tools/races-main.c \
  -o "$home/bin/exec/R" $(R CMD config --ldflags)
sed "s|^R_HOME_DIR=.*|R_HOME_DIR=$home|" "$real/bin/R" >"$home/bin/R"
chmod +x "$home/bin/R"
for part in "$real"/* "$real"/bin/*; do
  link=$home/${part#"$real"/}
  [ -e "$link" ] || ln -s "$part" "$link"
done

# Reports go to files, so that one from a child process is not lost.
reports=$PWD/build/races/report
export TSAN_OPTIONS="log_path=$reports die_after_fork=0"
# Threads of other libraries are not instrumented, and would be reported falsely.
export CLI_NO_THREAD=1 R_DATATABLE_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1
# The sanitiser needs a fixed layout of memory.
status=0
RHOME=$home setarch -R sh tools/test-build.sh races "$@" || status=1
if cat "$reports".* 2>/dev/null; then status=1; fi
exit $status
