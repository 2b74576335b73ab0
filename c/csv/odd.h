/* Odd cells: those whose value the host must work out, such as dates and empty numbers.
 *
 * Until then a row holds the cell's text as a string, which its column cannot hold otherwise. The
 * host sees each distinct text of a column once, so it may weigh them all before it decides. */
#ifndef OL_CSV_ODD_H
#define OL_CSV_ODD_H

#include "base/parallel.h"
#include "store/rows.h"

typedef struct ol_csv_odd_cell {
  size_t line;
  uint32_t column;
  ol_value text;
  ol_value value; /* for the host to fill in */
} ol_csv_odd_cell;

/* Distinct cells, each with the line at which it was first added. All zero is an empty set. */
typedef struct ol_csv_odd_set {
  ol_csv_odd_cell *cells;
  size_t count;
  size_t capacity;
  uint32_t *slots; /* 2^bits of them, at most half in use: 1 + an index into `cells` */
  unsigned bits;
} ol_csv_odd_set;

ol_status ol_csv_odd_add(ol_csv_odd_set *set, ol_csv_odd_cell cell);
void ol_csv_odd_clear(ol_csv_odd_set *set);
void ol_csv_odd_release(ol_csv_odd_set *set);

/* Replaces the text of each odd cell in the rows by its value. */
ol_status ol_csv_odd_settle(ol_context *context, const ol_csv_odd_set *set, ol_rows *rows);

#endif
