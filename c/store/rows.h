/* Rows side by side in one array: how relations trade with readers, sorters and writers. */
#ifndef OL_STORE_ROWS_H
#define OL_STORE_ROWS_H

#include "value/value.h"

enum { OL_MAX_ARITY = 255 };

typedef struct ol_rows {
  ol_value *values; /* row i starts at values[i * width] */
  size_t count;
  uint32_t width;
  bool borrowed; /* `values` is shared with a relation: read it only */
} ol_rows;

void ol_rows_release(ol_rows *rows);

#endif
