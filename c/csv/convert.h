/* Turning a batch of cells into values, a column at a time. */
#ifndef OL_CSV_CONVERT_H
#define OL_CSV_CONVERT_H

#include "csv/cache.h"
#include "csv/odd.h"

/* In a column that is neither atoms nor strings, a cell that is not of the type is odd. */
typedef enum ol_csv_type {
  OL_CSV_ATOM,
  OL_CSV_STRING,
  OL_CSV_INTEGER,
  OL_CSV_SIGNED,  /* an integer that fits int64_t */
  OL_CSV_NATURAL, /* one of those that is not negative */
  OL_CSV_FLOAT,
  OL_CSV_NUMBER,
  OL_CSV_INFERRED, /* numbers without leading zeros, until a cell shows that it is atoms */
  OL_CSV_TERM,
  OL_CSV_OTHER,
} ol_csv_type;

typedef struct ol_csv_column {
  size_t field; /* below the dialect's min_fields */
  ol_csv_type type;
  char mark; /* the decimal mark, or 0 if every fraction is odd */
} ol_csv_column;

/* What the cells of an inferred column have shown. With both, its rows are wrong. */
typedef struct ol_csv_evidence {
  bool has_numbers;
  bool has_text;
  ol_value text; /* the first cell that is no number */
  size_t line;   /* and its line */
} ol_csv_evidence;

typedef struct ol_csv_conversion {
  const ol_csv_dialect *dialect;
  const char *text;
  const ol_csv_batch *batch;
  const ol_csv_column *columns;
  uint32_t width;
  ol_csv_cache *cache;
  ol_csv_evidence *evidence; /* one for each column */
  ol_csv_odd_set *odd;
} ol_csv_conversion;

/* Writes the rows of the batch to `values`. */
ol_status ol_csv_convert(const ol_csv_conversion *job, ol_value *values);

#endif
