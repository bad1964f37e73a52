# The native build, whose shared library tools/arm.sh replaces.
CFLAGS = -O0
