/* The values of one field as unsigned codes that are in the field's order, in as few bits as their
 * range or their number allows. */
#ifndef OL_ORDER_CODING_H
#define OL_ORDER_CODING_H

#include "order/distinct.h"
#include "order/ordering.h"

typedef struct ol_coding {
  ol_column column;
  unsigned bits;
  bool exact; /* different values have different codes */
  bool mixed; /* there may be both numbers and text */
  /* A code is the number in `distinct` if that has any, and else (word ^ flip) - least. */
  ol_distinct distinct;
  uint32_t flip;
  uint32_t least;
} ol_coding;

/* For at least one row. Free the result also on failure. */
ol_status ol_code_field(ol_context *context, const ol_ordering *ordering, const ol_field *field,
                        ol_coding *coding);
void ol_coding_free(ol_coding *coding);

/* The `width` bits of a code from bit `from` up, which go to an item's bits from `to` up. */
typedef struct ol_slice {
  const ol_coding *coding;
  unsigned from;
  unsigned width;
  unsigned to;
} ol_slice;

/* Adds the slice to items whose row numbers are the bits of `row_mask`. */
void ol_add_slice(const ol_slice *slice, uint64_t *items, size_t count, uint64_t row_mask);

#endif
