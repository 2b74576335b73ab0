/* Ranking different values, so that small integers can stand for them in a sort. */
#ifndef OL_ORDER_DICTIONARY_H
#define OL_ORDER_DICTIONARY_H

#include "base/parallel.h"
#include "order/ordering.h"

typedef struct ol_dictionary {
  const ol_value *values; /* no two are the same */
  size_t count;
  uint32_t *ranks;   /* out: for each value, how many ranks lie below it; ties share one */
  uint32_t greatest; /* out: the greatest rank */
  bool mixed;        /* out: there are both numbers and text, or may be */
} ol_dictionary;

/* Ranks in ascending order, with the `absent` and `depth` of `outer`. */
ol_status ol_rank_values(ol_context *context, const ol_ordering *outer, ol_collation collation,
                         ol_dictionary *dictionary);

#endif
