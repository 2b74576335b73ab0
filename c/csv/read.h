/* Reading a delimited UTF-8 file into rows, in parallel and in the order of the file. */
#ifndef OL_CSV_READ_H
#define OL_CSV_READ_H

#include "csv/convert.h"
#include "csv/window.h"

typedef struct ol_csv_layout {
  ol_csv_dialect dialect;
  size_t skipped_lines;
  uint32_t width;
  ol_csv_column columns[OL_MAX_ARITY];
} ol_csv_layout;

/* Lines count from 1. */
typedef struct ol_csv_table {
  ol_rows rows;
  size_t last_line; /* that of the last row */
  ol_csv_odd_set odd;
  ol_csv_evidence evidence[OL_MAX_ARITY];
  /* An inferred column proved to be text after some of its cells were read as numbers. The rows are
   * useless: read again with that column as atoms. */
  bool is_mixed;
  ol_csv_fault fault; /* for OL_BAD_INPUT */
} ol_csv_table;

/* Release the table afterwards, also on failure. */
ol_status ol_csv_read(ol_context *context, const ol_csv_source *source, const ol_csv_layout *layout,
                      ol_csv_table *table);

void ol_csv_table_release(ol_csv_table *table);

#endif
