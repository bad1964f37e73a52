/* Connects a computation to R: its memory to the garbage collector, its polls
 * to Ctrl-C and the progress bar. */
#ifndef DIGOF_R_CONTEXT_H
#define DIGOF_R_CONTEXT_H

#include "r_api.h"

#include "context.h"

/* Two arenas, so that what must last survives the rewinding of what need not.
 */
enum { SCRATCH, KEPT };

typedef struct {
  arena arenas[2];
  void *root; /* the object that the arenas hold, if it outlives one call */
} owned;

/* An external pointer to empty arenas. Whatever is left in them is freed when R
 * collects it, so an interrupt leaks nothing. */
SEXP new_owner(void);
void release_owner(SEXP owner);

/* NULL once released. */
owned *owner_contents(SEXP owner);
arena *owner_arena(SEXP owner, int which);

uint64_t as_seed(SEXP seed);

/* `control` is a list with `threads`, `kernel`, `seed` and `tick`. */
context new_context(SEXP control, arena *memory);

#endif
