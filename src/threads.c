#include "threads.h"

#include <math.h>
#include <setjmp.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>

#include "pool.h"

static const double WORTH_THREADS_NS = 8e3;
static const double BATCH_NS = 1e8;
static const double LONG_WAIT_NS = 1e6;

/* Clusters and CRAN bound the threads of all packages by this variable. */
int threads_usable(int wanted) {
  const char *const text = getenv("OMP_THREAD_LIMIT");
  const long limit = text == NULL ? 0 : strtol(text, NULL, 10);
  return min_int(limit > 0 && limit < wanted ? (int)limit : wanted,
                 pool_processors());
}

static void leave_task(void *exit_point) {
  longjmp(*(jmp_buf *)exit_point, 1);
}

/* A worker may not call R, so a failed allocation jumps back to here. */
static bool try_task(context *worker, task_function *task, void *data,
                     int index) {
  jmp_buf exit_point;
  worker->host = &exit_point;
  if (setjmp(exit_point) != 0) {
    worker->host = NULL;
    return false;
  }
  task(worker, data, index);
  worker->host = NULL;
  return true;
}

typedef struct {
  const context *ctx;
  task_function *task;
  void *data;
  arena *built; /* by each task; NULL if nothing is kept */
  int first;
  atomic_bool failed;
} task_batch;

static void run_in_worker(void *data, int offset) {
  task_batch *const batch = data;
  arena memory = {NULL}, lasting = {NULL};
  context worker = {.memory = &memory,
                    .lasting = &lasting,
                    .kernel = batch->ctx->kernel,
                    .seed = batch->ctx->seed,
                    .threads = 1,
                    .out_of_memory = leave_task};
  if (!try_task(&worker, batch->task, batch->data, batch->first + offset))
    batch->failed = true;
  if (batch->built != NULL)
    arena_adopt(&batch->built[batch->first + offset], &memory);
  arena_rewind(&memory, NULL);
  arena_rewind(&lasting, NULL);
}

/* Where other processes hold the cores, a helper that loses its own in mid-task
 * holds up a short batch for a whole time slice. So after such a wait, short
 * batches do without helpers for a while. Only the main thread touches this. */
static double rest_until_ns = 0;

static void run_batch(context *ctx, int count, double ns, task_batch *batch) {
  const double waited = pool_run(ctx->threads, count, run_in_worker, batch);
  if (waited > LONG_WAIT_NS + ns)
    rest_until_ns = clock_ns() + 4 * waited;
  for (int offset = 0; batch->built != NULL && offset < count; offset++)
    arena_adopt(ctx->memory, &batch->built[batch->first + offset]);
  if (batch->failed)
    ctx->out_of_memory(ctx->host);
}

static bool worth_threads(const context *ctx, int count, double total_ns) {
  return ctx->threads > 1 && count > 1 && total_ns >= WORTH_THREADS_NS &&
         total_ns <= 2 * BATCH_NS * count &&
         (total_ns > 2 * LONG_WAIT_NS || clock_ns() >= rest_until_ns);
}

static void run_all(context *ctx, int count, double total_ns,
                    task_batch *batch) {
  const double task_ns = total_ns / max_int(count, 1);
  if (!worth_threads(ctx, count, total_ns)) {
    for (int index = 0; index < count; index++) {
      const arena_block *const mark = ctx->memory->newest;
      batch->task(ctx, batch->data, index);
      if (batch->built == NULL)
        arena_rewind(ctx->memory, mark);
      work_done(ctx, task_ns);
    }
    return;
  }
  const int most =
      (int)fmin(POOL_MOST_TASKS, ceil(BATCH_NS / task_ns) * ctx->threads);
  while (batch->first < count) {
    const int size = min_int(most, count - batch->first);
    run_batch(ctx, size, task_ns * size, batch);
    work_done(ctx, task_ns * size);
    batch->first += size;
  }
}

void run_tasks(context *ctx, int count, double total_ns, task_function *task,
               void *data) {
  run_all(ctx, count, total_ns, &(task_batch){ctx, task, data, NULL, 0, false});
}

void run_building_tasks(context *ctx, int count, double total_ns,
                        task_function *task, void *data) {
  arena *const built = NEW_ZEROS(ctx, arena, count);
  run_all(ctx, count, total_ns,
          &(task_batch){ctx, task, data, built, 0, false});
}
