/* The different values of a column, each with a number. */
#ifndef OL_ORDER_DISTINCT_H
#define OL_ORDER_DISTINCT_H

#include "base/hash.h"
#include "base/parallel.h"
#include "base/words.h"
#include "value/value.h"

typedef struct ol_column {
  const ol_value *values; /* value i is values[i * stride] */
  size_t count;
  size_t stride;
} ol_column;

/* Where a column's words lie: the inline ones, and the interned ones. */
typedef struct ol_extent {
  ol_value least_inline;
  ol_value least_interned;
  uint32_t inline_span; /* 0 if there are none */
  uint32_t interned_span;
} ol_extent;

/* Words that lie close together address the slots directly. Others are hashed. */
typedef struct ol_distinct {
  ol_extent extent;
  size_t slots;
  _Atomic uint32_t *keys; /* the complement of each slot's word, or 0; NULL without hashing */
  uint32_t *numbers;      /* for each slot: at first the index into `values`, then the user's */
  ol_value *values;
  size_t count;
} ol_distinct;

ol_status ol_find_extent(ol_context *context, ol_column column, ol_extent *extent);

/* Free the result also on failure. */
ol_status ol_find_distinct(ol_context *context, ol_column column, ol_extent extent,
                           ol_distinct *distinct);
void ol_distinct_free(ol_distinct *distinct);

static inline size_t ol_direct_slot(const ol_extent *extent, ol_value value) {
  return value - (ol_is_inline(value) ? extent->least_inline
                                      : extent->least_interned - extent->inline_span);
}

static inline size_t ol_home_slot(const ol_distinct *distinct, ol_value value) {
  return ol_hash_step(0, value) & (distinct->slots - 1);
}

/* With hashing only. */
OL_SPECIALISED void ol_prefetch_slot(const ol_distinct *distinct, ol_value value) {
  __builtin_prefetch((const void *)&distinct->keys[ol_home_slot(distinct, value)]);
  __builtin_prefetch(&distinct->numbers[ol_home_slot(distinct, value)]);
}

/* The slot of a value of the column. */
static inline size_t ol_slot_of(const ol_distinct *distinct, ol_value value) {
  if (!distinct->keys)
    return ol_direct_slot(&distinct->extent, value);
  size_t slot = ol_home_slot(distinct, value);
  while (atomic_load_explicit(&distinct->keys[slot], memory_order_relaxed) != ~value)
    slot = (slot + 1) & (distinct->slots - 1);
  return slot;
}

static inline uint32_t ol_distinct_number(const ol_distinct *distinct, ol_value value) {
  return distinct->numbers[ol_slot_of(distinct, value)];
}

#endif
