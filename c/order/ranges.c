#include "order/ranges.h"

#include "base/tuning.h"

enum { MAX_RANGES = 1024 };

typedef struct loop {
  ol_range_task task;
  void *argument;
  size_t count;
  size_t length;
} loop;

size_t ol_range_length(size_t count) {
  return OL_MAX(OL_MIN(ol_tuning.sort_rows, count), count / MAX_RANGES + 1);
}

size_t ol_range_count(size_t count) {
  return (count + ol_range_length(count) - 1) / ol_range_length(count);
}

static ol_status run_range(void *argument, size_t number, unsigned worker) {
  const loop *all = argument;
  size_t first = number * all->length;
  all->task(all->argument,
            (ol_range){number, first, OL_MIN(first + all->length, all->count), worker});
  return OL_OK;
}

ol_status ol_for_ranges(ol_context *context, size_t count, ol_range_task task, void *argument) {
  loop all = {task, argument, count, ol_range_length(count)};
  return ol_parallel(context, ol_range_count(count), run_range, &all);
}
