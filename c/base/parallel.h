/* Worker threads. The calling thread is worker 0, and only it may enter the host. */
#ifndef OL_BASE_PARALLEL_H
#define OL_BASE_PARALLEL_H

#include "base/status.h"

#include <stdatomic.h>
#include <stddef.h>

enum { OL_MAX_THREADS = 64 };

/* One request of the host, from entry to exit. */
typedef struct ol_context {
  unsigned threads;              /* from 1 to OL_MAX_THREADS */
  ol_status (*poll)(void *host); /* handles signals; may be NULL */
  void *host;
  atomic_bool cancelled; /* set while a failed ol_parallel winds down */
} ol_context;

typedef ol_status (*ol_task)(void *argument, size_t task, unsigned worker);

/* Runs tasks 0 to `tasks` - 1, started in that order, with `worker` < context->threads. Polls
 * between tasks, stops at the first failure and returns it. A task that may take more than a few
 * milliseconds calls ol_poll itself. Tasks must not wait for each other: when the threads are busy,
 * the caller runs them all. */
ol_status ol_parallel(ol_context *context, size_t tasks, ol_task task, void *argument);

/* OL_OK to go on. Worker 0 handles the host's signals; the others only notice cancellation. */
ol_status ol_poll(ol_context *context, unsigned worker);

#endif
