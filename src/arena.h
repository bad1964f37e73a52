/* Memory with one owner. Whatever is still in an arena goes when its owner
 * does, so an error or an interrupt can leave at any point without a leak. */
#ifndef DIGOF_ARENA_H
#define DIGOF_ARENA_H

#include <stddef.h>

typedef struct arena_block arena_block;

typedef struct {
  arena_block *newest;
} arena;

/* Uninitialised and aligned to a cache line. NULL if the size overflows or
 * memory is short. */
void *arena_take(arena *owner, size_t count, size_t size);

/* Frees one block early. NULL is allowed. */
void arena_return(arena *owner, void *memory);

/* Frees every block newer than `mark`, an earlier value of `newest` whose block
 * has not been returned. NULL empties the arena. */
void arena_rewind(arena *owner, const arena_block *mark);

/* Moves every block of `other` to `owner`, as its newest. */
void arena_adopt(arena *owner, arena *other);

/* The size of all blocks in all arenas, so that tests can see a leak. */
size_t arena_live_bytes(void);

#endif
