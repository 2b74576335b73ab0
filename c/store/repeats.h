/* Dropping the repeats from an array of rows, without building an index. */
#ifndef OL_STORE_REPEATS_H
#define OL_STORE_REPEATS_H

#include "base/parallel.h"
#include "store/rows.h"

/* Keeps the first of each row, in order. On failure the rows are fit only to be released. */
ol_status ol_drop_repeats(ol_context *context, ol_rows *rows);

#endif
