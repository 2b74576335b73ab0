/* Sorting rows. */
#ifndef OL_ORDER_SORT_H
#define OL_ORDER_SORT_H

#include "base/parallel.h"
#include "store/rows.h"

/* Sorts in place, column by column, in the standard order of terms. Repeats stay. Every call from
 * Prolog comes through here, so a few rows cost no allocation. A failure may lose rows. */
ol_status ol_sort_rows(ol_context *context, ol_rows *rows);

#endif
