/* Sorting rows by fields, without moving them. */
#ifndef OL_ORDER_FIELDS_H
#define OL_ORDER_FIELDS_H

#include "order/ordering.h"
#include "order/sequence.h"

/* A group of rows agree in the first `group_fields` fields. The sort may leave out a row if `rows`
 * others of its group precede it within the first `deciding_fields`, and then also all later ones.
 */
typedef struct ol_wanted {
  uint32_t group_fields;
  size_t deciding_fields;
  size_t rows; /* 0 asks for all */
} ol_wanted;

#define OL_ALL_ROWS ((ol_wanted){0, 0, 0})

typedef struct ol_sorted {
  ol_sequence sequence;
  uint32_t unmixed_fields; /* how many of the first are known not to mix numbers and text */
  uint32_t exact_fields;   /* and how many to hold no different values that tie */
} ol_sorted;

/* Free the sequence also on failure. */
ol_status ol_sort_by_fields(ol_context *context, const ol_ordering *ordering, ol_wanted wanted,
                            ol_sorted *sorted);

#endif
