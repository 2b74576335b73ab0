/* Parallel loops over the items of an array. */
#ifndef OL_ORDER_RANGES_H
#define OL_ORDER_RANGES_H

#include "base/parallel.h"

#include <stdint.h>

/* The items from `first` up to `end`, which are the range numbered `number`. */
typedef struct ol_range {
  size_t number;
  size_t first;
  size_t end;
  unsigned worker;
} ol_range;

typedef void (*ol_range_task)(void *argument, ol_range range);

/* The length of every range of `count` items but the last. */
size_t ol_range_length(size_t count);
size_t ol_range_count(size_t count);

ol_status ol_for_ranges(ol_context *context, size_t count, ol_range_task task, void *argument);

/* How many bits `number` needs: none for 0. */
static inline unsigned ol_bit_length(uint64_t number) {
  return number == 0 ? 0 : 64 - (unsigned)__builtin_clzll(number);
}

#endif
