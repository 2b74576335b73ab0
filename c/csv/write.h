/* Writing rows as delimited text or JSON. */
#ifndef OL_CSV_WRITE_H
#define OL_CSV_WRITE_H

#include "base/parallel.h"
#include "store/rows.h"
#include "text/buffer.h"

/* How the text of a cell is written. */
typedef enum ol_csv_style {
  OL_CSV_BACKSLASHES, /* tab, line ends and backslash as \t, \n, \r and \\ */
  OL_CSV_QUOTES,      /* in quotes where a reader needs them */
  OL_CSV_INERT,       /* the same, with an apostrophe before what a spreadsheet would run */
  OL_CSV_BARE,        /* as it is; text that would not be read back is OL_BAD_INPUT */
  OL_CSV_RAW,         /* as it is, and floats with 17 digits */
  OL_CSV_RAW_QUOTES,  /* the same, but text is always in quotes */
  OL_CSV_JSON,
} ol_csv_style;

/* Both are called on the calling thread only. */
typedef struct ol_csv_sink {
  ol_status (*put)(void *self, ol_text text);
  /* Appends the text of a value that is not plain. For OL_CSV_JSON that is a whole JSON value. */
  ol_status (*spell)(void *self, ol_value value, ol_buffer *buffer);
  void *self;
} ol_csv_sink;

typedef struct ol_csv_format {
  ol_csv_style style;
  ol_text separator;                /* what a cell must not hold unquoted */
  ol_text pieces[OL_MAX_ARITY + 1]; /* the text before each cell, and after the last */
  ol_text joint;                    /* the text between rows */
  /* The atom null is a missing value in a column with no other text. Except in JSON, the sink then
   * also spells the text of a column that has compounds, so that all of it reads back as terms. */
  bool is_typed;
} ol_csv_format;

/* On OL_BAD_INPUT, `refused` is a value that the style cannot write. */
ol_status ol_csv_write(ol_context *context, const ol_rows *rows, const ol_csv_format *format,
                       const ol_csv_sink *sink, ol_value *refused);

#endif
