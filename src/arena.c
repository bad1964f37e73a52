#if defined(__linux__) && !defined(_GNU_SOURCE)
#define _GNU_SOURCE /* NOLINT: the C library's name, for madvise */
#endif

#include "arena.h"

#include <stdatomic.h>
#include <stdint.h>
#include <stdlib.h>

#ifdef __linux__
#include <sys/mman.h>
#endif

enum { CACHE_LINE = 64, HUGE_PAGE = 1 << 21 };

/* Sits just before the memory that the caller sees. */
struct arena_block {
  arena_block *older, *newer;
  void *allocation;
  size_t bytes;
};

static atomic_size_t live_bytes = 0;

/* Unsigned arithmetic wraps, so adding 0 - n subtracts n. */
static void count_live(size_t change) {
  atomic_fetch_add_explicit(&live_bytes, change, memory_order_relaxed);
}

/* Large pages spare a long array most of its faults and address lookups. This
 * is advice, so nothing is lost where the system declines it. */
static void ask_for_huge_pages(char *memory, size_t bytes) {
#ifdef MADV_HUGEPAGE
  const size_t skipped = (0 - (uintptr_t)memory) % HUGE_PAGE;
  if (bytes >= (size_t)2 * HUGE_PAGE)
    (void)madvise(memory + skipped, (bytes - skipped) / HUGE_PAGE * HUGE_PAGE,
                  MADV_HUGEPAGE);
#else
  (void)memory;
  (void)bytes;
#endif
}

void *arena_take(arena *owner, size_t count, size_t size) {
  const size_t overhead = sizeof(arena_block) + CACHE_LINE;
  if (size != 0 && count > (SIZE_MAX - overhead) / size)
    return NULL;
  char *const allocation = malloc(count * size + overhead);
  if (allocation == NULL)
    return NULL;
  char *memory = allocation + overhead;
  memory -= (uintptr_t)memory % CACHE_LINE;
  ask_for_huge_pages(memory, count * size);

  arena_block *const block = (arena_block *)(void *)memory - 1;
  *block = (arena_block){owner->newest, NULL, allocation, count * size};
  if (owner->newest != NULL)
    owner->newest->newer = block;
  owner->newest = block;
  count_live(block->bytes);
  return memory;
}

void arena_return(arena *owner, void *memory) {
  if (memory == NULL)
    return;
  const arena_block block = ((const arena_block *)memory)[-1];
  if (block.older != NULL)
    block.older->newer = block.newer;
  if (owner->newest + 1 == memory)
    owner->newest = block.older;
  else
    block.newer->older = block.older;
  count_live(0 - block.bytes);
  free(block.allocation);
}

void arena_rewind(arena *owner, const arena_block *mark) {
  while (owner->newest != mark)
    arena_return(owner, owner->newest + 1);
}

void arena_adopt(arena *owner, arena *other) {
  arena_block *oldest = other->newest;
  if (oldest == NULL)
    return;
  while (oldest->older != NULL)
    oldest = oldest->older;
  oldest->older = owner->newest;
  if (owner->newest != NULL)
    owner->newest->newer = oldest;
  owner->newest = other->newest;
  other->newest = NULL;
}

size_t arena_live_bytes(void) {
  return live_bytes;
}
