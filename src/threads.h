/* Shares tasks among threads. Tasks write their results by index, so the number
 * of threads never changes an answer. */
#ifndef DIGOF_THREADS_H
#define DIGOF_THREADS_H

#include "context.h"

/* What a task allocates from `ctx` is freed when it returns. */
typedef void task_function(context *ctx, void *data, int index);

/* Runs tasks 0 to count - 1, which take about `total_ns` together. Short tasks
 * share the threads, with a poll between batches. Tasks too long to go without
 * a poll run in turn, and may use the threads themselves. */
void run_tasks(context *ctx, int count, double total_ns, task_function *task,
               void *data);

/* The same, but what the tasks allocate stays in the memory of `ctx`. */
void run_building_tasks(context *ctx, int count, double total_ns,
                        task_function *task, void *data);

/* `wanted`, or fewer if the process may not use as many processors. */
int threads_usable(int wanted);

#endif
