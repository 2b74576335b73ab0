/* Sorting the entries of an ordered predicate, and numbering them. */
#ifndef OL_ORDER_RANK_H
#define OL_ORDER_RANK_H

#include "base/parallel.h"
#include "order/ordering.h"

/* What a column of the result holds. */
typedef enum ol_position {
  OL_COPIED, /* a column of the entry */
  OL_ENTRY,  /* the number among the entries of all partitions */
  OL_ROW,
  OL_RANK,
  OL_DENSE_RANK,
  OL_NEXT,
  OL_PREVIOUS,
  OL_POSITIONS,
} ol_position;

typedef struct ol_ranked_column {
  ol_position position;
  uint32_t column; /* for OL_COPIED */
} ol_ranked_column;

typedef struct ol_ranking {
  ol_ordering ordering;      /* the partition's fields, the key's, and then those that break ties */
  uint32_t partition_fields; /* how many the partition has */
  uint32_t key_end;          /* how many the partition and the key have */
  const ol_ranked_column *outputs;
  size_t output_count;
  ol_value nil;
  ol_position limited; /* OL_ROW, OL_RANK or OL_DENSE_RANK */
  uint32_t limit;      /* entries at which that position is greater are left out */
} ol_ranking;

typedef struct ol_ranked {
  ol_rows rows;      /* in order, from ol_alloc */
  bool inexact_ties; /* two different keys tie, as 1 and 1.0 do */
  /* Two values, a number and a text, that decided between neighbours; or OL_NO_VALUE. */
  ol_value mixed[2];
} ol_ranked;

ol_status ol_rank(ol_context *context, const ol_ranking *ranking, ol_ranked *ranked);

#endif
