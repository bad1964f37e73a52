/* The one place that starts threads: a pool of helpers for the calling thread.
 *
 * Helpers start when first needed, and again in a forked child. They take no
 * signals and sleep when idle. The caller works too, and waits only for tasks
 * that a helper has begun, so a helper that gets no processor costs nothing.
 * Only one thread, the host's, may call these functions. */
#ifndef DIGOF_POOL_H
#define DIGOF_POOL_H

enum { POOL_MOST_TASKS = 0xffff };

typedef void pool_task(void *data, int index);

/* Runs tasks 0 to count - 1 on `threads` threads, or on as many as could be
 * started. Returns the nanoseconds that the caller spent waiting for others. */
double pool_run(int threads, int count, pool_task *task, void *data);

/* Joins the helpers. Call it before the library is unloaded. */
void pool_stop(void);

/* The processors that this process may use. */
int pool_processors(void);

double clock_ns(void);

#endif
