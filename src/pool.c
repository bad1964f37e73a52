#if defined(__linux__) && !defined(_GNU_SOURCE)
#define _GNU_SOURCE /* NOLINT: the C library's name, for sched_getaffinity */
#endif
#include "pool.h"

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <time.h>
#include <unistd.h>

/* A solver's batches follow each other within microseconds, and waking a thread
 * takes tens of them, so a thread watches this long before it sleeps. */
static const double WATCH_NS = 3e5;

enum { MOST_HELPERS = 255, STACK_BYTES = 1 << 22, CACHE_LINE = 64 };

/* Where threads sleep until a condition holds. */
typedef struct {
  pthread_cond_t wake;
  atomic_int sleepers;
} bedroom;

static struct {
  /* The tasks not yet taken: the first in the low 16 bits, the end above. */
  _Alignas(CACHE_LINE) atomic_uint waiting;
  atomic_int unfinished;
  atomic_bool stopping;
  /* Read only by a thread that holds a task, so never while they change. */
  pool_task *task;
  void *data;

  _Alignas(CACHE_LINE) pthread_mutex_t lock;
  bedroom for_tasks, for_finish;
  long process; /* in which the helpers run; 0 if there are none */
  int asked, started;
  pthread_t helper[MOST_HELPERS];
} pool;

double clock_ns(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return 1e9 * (double)now.tv_sec + (double)now.tv_nsec;
}

int pool_processors(void) {
#ifdef __linux__
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
    return CPU_COUNT(&allowed);
#endif
#ifdef _WIN32
  const long online = pthread_num_processors_np();
#else
  const long online = sysconf(_SC_NPROCESSORS_ONLN);
#endif
  return online > 1 ? (int)online : 1;
}

static bool any_left(unsigned waiting) {
  return (waiting & 0xffff) < waiting >> 16;
}

static bool helpers_wanted(void) {
  return any_left(pool.waiting) || pool.stopping;
}

static bool all_finished(void) {
  return pool.unfinished == 0;
}

/* Leaves the core to a thread that shares it. */
static void relax(void) {
#if defined(__GNUC__) && defined(__x86_64__)
  __builtin_ia32_pause();
#elif defined(__GNUC__) && defined(__aarch64__)
  __asm__ __volatile__("isb");
#endif
}

/* While it watches, a thread gives way to any other that has work to do. */
static void await(bool (*condition)(void), bedroom *room) {
  const double bedtime = clock_ns() + WATCH_NS;
  do {
    for (int look = 0; look < 256; look++) {
      if (condition())
        return;
      relax();
    }
    sched_yield();
  } while (clock_ns() < bedtime);
  pthread_mutex_lock(&pool.lock);
  room->sleepers++;
  while (!condition())
    pthread_cond_wait(&room->wake, &pool.lock);
  room->sleepers--;
  pthread_mutex_unlock(&pool.lock);
}

/* Call after making the condition true. A thread that is not yet counted as a
 * sleeper has still to test it. */
static void wake(bedroom *room) {
  if (room->sleepers == 0)
    return;
  pthread_mutex_lock(&pool.lock);
  pthread_mutex_unlock(&pool.lock);
  pthread_cond_broadcast(&room->wake);
}

/* The caller works from the front and helpers from the back, so that from one
 * batch to the next a part of the data tends to stay in one core's cache. */
static void take_tasks(bool from_front) {
  unsigned waiting = pool.waiting;
  while (any_left(waiting)) {
    const unsigned rest = from_front ? waiting + 1 : waiting - (1U << 16);
    if (!atomic_compare_exchange_weak(&pool.waiting, &waiting, rest))
      continue;
    pool.task(pool.data, (int)(from_front ? waiting & 0xffff : rest >> 16));
    if (--pool.unfinished == 0)
      wake(&pool.for_finish);
    waiting = pool.waiting;
  }
}

static void *help(void *unused) {
  while (!pool.stopping) {
    await(helpers_wanted, &pool.for_tasks);
    take_tasks(false);
  }
  return unused;
}

/* A new thread inherits the signal mask. R's handlers must run on R's thread.
 */
static bool start_helper(pthread_t *helper) {
  pthread_attr_t attributes;
  if (pthread_attr_init(&attributes) != 0)
    return false;
  pthread_attr_setstacksize(&attributes, STACK_BYTES);
#ifndef _WIN32
  sigset_t all, before;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
#endif
  const bool started = pthread_create(helper, &attributes, help, NULL) == 0;
#ifndef _WIN32
  pthread_sigmask(SIG_SETMASK, &before, NULL);
#endif
  pthread_attr_destroy(&attributes);
  return started;
}

/* A forked child has none of its parent's helpers, and may have a lock that one
 * of them held, so it makes everything anew. */
static void start_pool(int helpers) {
  pthread_mutex_init(&pool.lock, NULL);
  pthread_cond_init(&pool.for_tasks.wake, NULL);
  pthread_cond_init(&pool.for_finish.wake, NULL);
  pool.for_tasks.sleepers = 0;
  pool.for_finish.sleepers = 0;
  pool.stopping = false;
  pool.process = (long)getpid();
  pool.asked = helpers;
  pool.started = 0;
  while (pool.started < helpers && pool.started < MOST_HELPERS &&
         start_helper(&pool.helper[pool.started]))
    pool.started++;
}

void pool_stop(void) {
  if (pool.process == (long)getpid()) {
    pool.stopping = true;
    wake(&pool.for_tasks);
    for (int h = 0; h < pool.started; h++)
      pthread_join(pool.helper[h], NULL);
    pthread_cond_destroy(&pool.for_tasks.wake);
    pthread_cond_destroy(&pool.for_finish.wake);
    pthread_mutex_destroy(&pool.lock);
  }
  pool.process = 0;
}

double pool_run(int threads, int count, pool_task *task, void *data) {
  if (pool.process != (long)getpid() || pool.asked != threads - 1) {
    pool_stop();
    start_pool(threads - 1);
  }
  pool.task = task;
  pool.data = data;
  pool.unfinished = count;
  pool.waiting = (unsigned)count << 16;
  wake(&pool.for_tasks);
  take_tasks(true);
  const double idle_from = clock_ns();
  await(all_finished, &pool.for_finish);
  return clock_ns() - idle_from;
}
