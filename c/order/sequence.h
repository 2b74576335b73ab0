/* A sort in progress: the numbers of some rows, ordered as far as the keys seen so far decide.
 *
 * Neighbours that those keys do not tell apart form a run. Each refinement sorts within the runs by
 * some more of the key, and so splits them. Later keys are only read for rows that still tie. */
#ifndef OL_ORDER_SEQUENCE_H
#define OL_ORDER_SEQUENCE_H

#include "order/merge.h"

enum { OL_TIED = UINT16_MAX };

typedef struct ol_sequence {
  uint64_t *items;  /* a row's number in the low `row_bits`; the rest is room for a window */
  uint16_t *splits; /* the field in which an item first differs from the one before, or OL_TIED */
  size_t count;
  unsigned row_bits;
} ol_sequence;

/* As much of the key as fits an item. */
typedef struct ol_window {
  /* Sets the upper bits of items that hold just a row's number. */
  void (*fill)(const void *argument, uint64_t *items, size_t count);
  const void *argument;
  uint16_t fields[64]; /* the field that each bit comes from */
} ol_window;

/* One run of all the rows. Free the sequence also on failure. */
ol_status ol_sequence_start(ol_context *context, size_t rows, ol_sequence *sequence);
/* One run of the row numbers `items`, which it takes over. They are below `rows`. */
ol_status ol_sequence_adopt(uint64_t *items, size_t count, size_t rows, ol_sequence *sequence);
void ol_sequence_free(ol_sequence *sequence);

static inline uint64_t ol_row_mask(const ol_sequence *sequence) {
  return ((uint64_t)1 << sequence->row_bits) - 1;
}

static inline size_t ol_sequence_row(const ol_sequence *sequence, size_t place) {
  return sequence->items[place] & ol_row_mask(sequence);
}

/* Whether comparing the tied items is cheaper than preparing a further key of all `rows`. */
bool ol_has_few_ties(const ol_sequence *sequence, size_t rows);

ol_status ol_refine_by_window(ol_context *context, ol_sequence *sequence, const ol_window *window);
ol_status ol_refine_by_comparison(ol_context *context, ol_sequence *sequence,
                                  int (*compare)(const void *argument, size_t a, size_t b),
                                  const void *argument);

#endif
