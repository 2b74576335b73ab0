/* Splitting text into records and cells.
 *
 * The text is whole lines, so every scan stops at a line end without counting, and OL_CSV_PADDING
 * readable bytes follow it, so words and blocks may be loaded past a cell. It is never changed:
 * a range that was split from a wrong start can be split again. */
#ifndef OL_CSV_SPLIT_H
#define OL_CSV_SPLIT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { OL_CSV_PADDING = 64, OL_CSV_MAX_RECORD = 1 << 27, OL_CSV_BATCH = 256 };

typedef struct ol_csv_dialect {
  const char *separator; /* not empty; holds no line end, and no quote if `quotes` */
  size_t separator_length;
  bool quotes;       /* cells may be quoted as in RFC 4180 */
  bool brackets;     /* a separator inside [ ] does not split */
  bool trim;         /* blanks around a cell, and rows of bare separators, are dropped */
  bool verbatim;     /* an empty line is a row, and a lone CR is text */
  size_t min_fields; /* at least 1; these are the cells that are kept */
  size_t max_fields;
  size_t max_filled; /* any fields after this many must be empty */
} ol_csv_dialect;

typedef enum ol_csv_fault_kind {
  OL_CSV_SOUND,
  OL_CSV_FIELD_COUNT,
  OL_CSV_OPEN_QUOTE, /* the text ended inside quotes */
  OL_CSV_AFTER_QUOTE,
  OL_CSV_LONG_RECORD,
  OL_CSV_NOT_UTF8,
} ol_csv_fault_kind;

typedef struct ol_csv_fault {
  ol_csv_fault_kind kind;
  size_t line;
  size_t fields; /* how many the record has, for OL_CSV_FIELD_COUNT */
} ol_csv_fault;

/* The flags of a cell's size. An escaped cell is quoted, and holds doubled quotes or has RETURNS:
 * line ends with a CR, in a record that ends with one too. */
#define OL_CSV_QUOTED 0x80000000U
#define OL_CSV_ESCAPED 0x40000000U
#define OL_CSV_RETURNS 0x20000000U

typedef struct ol_csv_cell {
  uint32_t start; /* after the opening quote */
  uint32_t size;
} ol_csv_cell;

typedef struct ol_csv_cursor {
  const char *text;
  size_t at;    /* the start of the next record */
  size_t end;   /* just after a line end */
  size_t lines; /* line ends passed */
} ol_csv_cursor;

typedef struct ol_csv_record {
  size_t fields;
  size_t filled; /* the number of the last field that is not empty */
  bool blank;
} ol_csv_record;

/* Rows of `min_fields` cells each. */
typedef struct ol_csv_batch {
  ol_csv_cell *cells;
  size_t capacity; /* in rows: from 1 to OL_CSV_BATCH */
  size_t count;
  size_t lines[OL_CSV_BATCH]; /* the cursor's count at the start of each row */
} ol_csv_batch;

static inline bool ol_csv_is_blank(char c) {
  return c == ' ' || c == '\t';
}

static inline size_t ol_csv_cell_length(ol_csv_cell cell) {
  return cell.size & ~(OL_CSV_QUOTED | OL_CSV_ESCAPED | OL_CSV_RETURNS);
}

/* The cell without the blanks around it, unless it is quoted. */
static inline ol_csv_cell ol_csv_trimmed(const char *text, ol_csv_cell cell) {
  if (cell.size >= OL_CSV_ESCAPED)
    return cell;
  for (; cell.size > 0 && ol_csv_is_blank(text[cell.start]); cell.size--)
    cell.start++;
  while (cell.size > 0 && ol_csv_is_blank(text[cell.start + cell.size - 1]))
    cell.size--;
  return cell;
}

/* Copies a cell's text with its doubled quotes made single and its RETURNS made LF, and returns the
 * length. */
size_t ol_csv_unescape(const char *text, ol_csv_cell cell, char *copy);

/* The start of the line after the one that holds `at`, which is below `end`. */
size_t ol_csv_next_line(const ol_csv_dialect *dialect, const char *text, size_t at, size_t end);

/* Splits one record of any width, and keeps its first `capacity` cells. A fault leaves the cursor
 * at the start of the record, and its line is the cursor's count there. */
ol_csv_fault ol_csv_split_record(const ol_csv_dialect *dialect, ol_csv_cursor *cursor,
                                 ol_csv_cell *cells, size_t capacity, ol_csv_record *record);

/* Fills the batch with rows that start below `limit`. On a fault it holds those before. */
ol_csv_fault ol_csv_split_rows(const ol_csv_dialect *dialect, ol_csv_cursor *cursor, size_t limit,
                               ol_csv_batch *batch);

#endif
