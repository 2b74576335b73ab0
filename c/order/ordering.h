/* What rows are ordered by. */
#ifndef OL_ORDER_ORDERING_H
#define OL_ORDER_ORDERING_H

#include "store/rows.h"

typedef enum ol_collation {
  OL_BY_WORD,     /* brings equal values together, in an order that no output may show */
  OL_BY_STANDARD, /* the standard order of terms */
  OL_BY_KEY,      /* key order, and then the terms desc(X) in the reverse order of X */
} ol_collation;

typedef struct ol_field {
  uint32_t column;
  ol_collation collation;
  bool descending;
} ol_field;

typedef struct ol_ordering {
  const ol_rows *rows;
  const ol_field *fields;
  size_t field_count;
  ol_value absent; /* pads a short key, and comes first in either direction; or OL_NO_VALUE */
  unsigned depth;  /* how many compounds enclose these values, where their arguments are sorted */
} ol_ordering;

/* X, if `value` is desc(X). Otherwise OL_NO_VALUE. */
ol_value ol_descending_part(ol_value value);

int ol_compare_field(const ol_field *field, ol_value absent, ol_value a, ol_value b);

/* Compares the rows numbered `a` and `b` of an ol_ordering, as ol_comparison asks. */
int ol_compare_rows(const void *ordering, size_t a, size_t b);

#endif
