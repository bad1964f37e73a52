CC = gcc -fsanitize=thread
CFLAGS = -g -O2 -fno-omit-frame-pointer
