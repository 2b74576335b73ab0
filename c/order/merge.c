/* Bottom-up merge sort. Runs that are in order already cost one comparison. */
#include "order/merge.h"

#include <string.h>

enum { POLL_STEPS = 1024 };

typedef struct merger {
  ol_context *context;
  unsigned worker;
  const ol_comparison *by;
  uint64_t *scratch;
  size_t steps;
} merger;

static ol_status count_step(merger *m) {
  return ++m->steps % POLL_STEPS == 0 ? ol_poll(m->context, m->worker) : OL_OK;
}

/* Merges the sorted runs on either side of `middle`, in place. */
static ol_status merge(merger *m, uint64_t *items, size_t middle, size_t count) {
  if (ol_compare_items(m->by, items[middle - 1], items[middle]) <= 0)
    return count_step(m);
  memcpy(m->scratch, items, middle * sizeof *items);
  size_t left = 0;
  size_t out = 0;
  for (size_t right = middle; left < middle && right < count; out++) {
    OL_TRY(count_step(m));
    bool take_left = ol_compare_items(m->by, m->scratch[left], items[right]) <= 0;
    items[out] = take_left ? m->scratch[left++] : items[right++];
  }
  memcpy(items + out, m->scratch + left, (middle - left) * sizeof *items);
  return OL_OK;
}

ol_status ol_merge_sort(ol_context *context, unsigned worker, const ol_comparison *by,
                        uint64_t *items, uint64_t *scratch, size_t count) {
  merger m = {context, worker, by, NULL, 0};
  m.scratch = scratch;
  for (size_t run = 1; run < count; run *= 2)
    for (size_t first = 0; first + run < count; first += 2 * run)
      OL_TRY(merge(&m, items + first, run, OL_MIN(2 * run, count - first)));
  return OL_OK;
}
