#include "r_context.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "r_arguments.h"
#include "r_entries.h"
#include "threads.h"

static SEXP owner_tag(void) {
  return Rf_install("digof_memory");
}

owned *owner_contents(SEXP owner) {
  if (TYPEOF(owner) != EXTPTRSXP || R_ExternalPtrTag(owner) != owner_tag())
    reject("network handle");
  return R_ExternalPtrAddr(owner);
}

void release_owner(SEXP owner) {
  owned *const memory = owner_contents(owner);
  if (memory == NULL)
    return;
  R_ClearExternalPtr(owner);
  arena_rewind(&memory->arenas[SCRATCH], NULL);
  arena_rewind(&memory->arenas[KEPT], NULL);
  free(memory);
}

static void out_of_memory(void *host) {
  (void)host;
  reject("memory");
}

SEXP new_owner(void) {
  SEXP owner = PROTECT(R_MakeExternalPtr(NULL, owner_tag(), R_NilValue));
  R_RegisterCFinalizerEx(owner, release_owner, TRUE);
  R_SetExternalPtrAddr(owner, calloc(1, sizeof(owned)));
  if (R_ExternalPtrAddr(owner) == NULL)
    out_of_memory(NULL);
  UNPROTECT(1);
  return owner;
}

arena *owner_arena(SEXP owner, int which) {
  return &owner_contents(owner)->arenas[which];
}

static void poll_r(void *tick) {
  R_CheckUserInterrupt();
  if (Rf_isFunction(tick)) {
    Rf_eval(PROTECT(Rf_lang1(tick)), R_BaseEnv);
    UNPROTECT(1);
  }
}

uint64_t as_seed(SEXP seed) {
  uint64_t bits = 0;
  memcpy(&bits, as_doubles(seed, 1, 0, "seed"), sizeof bits);
  return bits;
}

context new_context(SEXP control, arena *memory) {
  const int rank = as_int(element(control, "kernel"), 1, INT_MAX, "kernel") - 1;
  if (kernel_available(rank) == NULL)
    reject("kernel");
  context ctx = {.memory = memory,
                 .seed = as_seed(element(control, "seed")),
                 .kernel = kernel_available(rank),
                 .threads = threads_usable(as_int(element(control, "threads"),
                                                  1, INT_MAX, "thread count")),
                 .host = element(control, "tick"),
                 .poll = poll_r,
                 .out_of_memory = out_of_memory};
  return ctx;
}

SEXP r_capabilities(void) {
  const char *names[] = {"kernels", "max_threads", "live_bytes", ""};
  SEXP found = PROTECT(Rf_mkNamed(VECSXP, names));
  int count = 0;
  while (kernel_available(count) != NULL)
    count++;
  SEXP kernels = SET_VECTOR_ELT(found, 0, Rf_allocVector(STRSXP, count));
  for (int rank = 0; rank < count; rank++)
    SET_STRING_ELT(kernels, rank, Rf_mkChar(kernel_available(rank)->name));
  SET_VECTOR_ELT(found, 1, Rf_ScalarInteger(threads_usable(INT_MAX)));
  SET_VECTOR_ELT(found, 2, Rf_ScalarReal((double)arena_live_bytes()));
  UNPROTECT(1);
  return found;
}
