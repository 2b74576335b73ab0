/* Sorting 64-bit items by comparison. */
#ifndef OL_ORDER_MERGE_H
#define OL_ORDER_MERGE_H

#include "base/parallel.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct ol_comparison {
  /* 0 for a tie. Otherwise below or above 0, by one more than the number of the deciding field. */
  int (*compare)(const void *argument, size_t a, size_t b);
  const void *argument;
  uint64_t mask; /* the bits of an item that `compare` is given */
} ol_comparison;

static inline int ol_compare_items(const ol_comparison *by, uint64_t a, uint64_t b) {
  return by->compare(by->argument, a & by->mask, b & by->mask);
}

/* On the calling thread, which is `worker`. `scratch` has room for as many items. */
ol_status ol_merge_sort(ol_context *context, unsigned worker, const ol_comparison *by,
                        uint64_t *items, uint64_t *scratch, size_t count);

#endif
