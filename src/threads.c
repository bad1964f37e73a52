#include "threads.h"

#include <math.h>
#include <setjmp.h>
#include <stdbool.h>
#include <unistd.h>

#ifdef _OPENMP
#include <omp.h>
#endif

static const double WORTH_THREADS_NS = 2.5e4;
static const double BATCH_NS = 1e8;
static const double LONG_WAIT_NS = 1e6;

/* GNU OpenMP hangs in a child forked after its parent has used threads. */
static long loading_process = 0;

void threads_init(void) {
  loading_process = (long)getpid();
}

int threads_usable(int wanted) {
#ifdef _OPENMP
  const int limit = min_int(omp_get_num_procs(), omp_get_thread_limit());
#else
  const int limit = 1;
#endif
  return (long)getpid() == loading_process ? min_int(wanted, limit) : 1;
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

static double now_ns(void) {
#ifdef _OPENMP
  return 1e9 * omp_get_wtime();
#else
  return 0;
#endif
}

/* Where other processes hold the cores, every batch waits out a time slice for
 * its second thread, and a call can take ten times as long as on one. So after
 * a long wait the threads rest. Only the main thread touches this. */
static double rest_until_ns = 0;

static void run_batch(context *ctx, int first, int end, task_function *task,
                      void *data) {
  const double started = now_ns();
  double busy = 0;
  int failures = 0;
#ifdef _OPENMP
#pragma omp parallel for num_threads(ctx->threads) schedule(dynamic)           \
    reduction(+ : failures, busy)
#endif
  for (int index = first; index < end; index++) {
    arena memory = {NULL};
    context worker = {.memory = &memory,
                      .kernel = ctx->kernel,
                      .seed = ctx->seed,
                      .threads = 1,
                      .out_of_memory = leave_task};
    const double before = now_ns();
    failures += !try_task(&worker, task, data, index);
    arena_rewind(&memory, NULL);
    busy += now_ns() - before;
  }
  /* How much longer this took than one thread would have. */
  const double ended = now_ns(), waited = ended - started - busy;
  if (waited > LONG_WAIT_NS)
    rest_until_ns = ended + 10 * waited;
  if (failures > 0)
    ctx->out_of_memory(ctx->host);
}

void run_tasks(context *ctx, int count, double total_ns, task_function *task,
               void *data) {
  const double task_ns = total_ns / max_int(count, 1);
  if (ctx->threads == 1 || count < 2 || total_ns < WORTH_THREADS_NS ||
      task_ns > 2 * BATCH_NS || now_ns() < rest_until_ns) {
    for (int index = 0; index < count; index++) {
      const arena_block *const mark = ctx->memory->newest;
      task(ctx, data, index);
      arena_rewind(ctx->memory, mark);
      work_done(ctx, task_ns);
    }
    return;
  }
  const int batch = (int)fmin(count, ceil(BATCH_NS / task_ns) * ctx->threads);
  for (int first = 0; first < count; first += batch) {
    const int size = min_int(batch, count - first);
    run_batch(ctx, first, first + size, task, data);
    work_done(ctx, task_ns * size);
  }
}
