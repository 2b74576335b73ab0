#include "csv/convert.h"

#include "base/memory.h"
#include "csv/number.h"
#include "csv/term.h"

static inline ol_csv_cell cell_at(const ol_csv_conversion *job, size_t row, uint32_t column) {
  ol_csv_cell cell = job->batch->cells[row * job->dialect->min_fields + job->columns[column].field];
  return job->dialect->trim ? ol_csv_trimmed(job->text, cell) : cell;
}

static ol_status escaped_text(ol_kind kind, const char *text, ol_csv_cell cell, ol_value *value) {
  char small[256];
  size_t length = ol_csv_cell_length(cell);
  char *copy = length <= sizeof small ? small : ol_alloc(length, 1);
  if (!copy)
    return OL_NO_MEMORY;
  ol_status status = ol_make_text(kind, copy, ol_csv_unescape(text, cell, copy), value);
  if (copy != small)
    ol_free(copy);
  return status;
}

static ol_status one_text(const ol_csv_conversion *job, ol_kind kind, ol_csv_cell cell,
                          ol_value *value) {
  if (cell.size & OL_CSV_ESCAPED)
    return escaped_text(kind, job->text, cell, value);
  return ol_csv_intern(job->cache, kind, job->text, &cell, 1, value, 0);
}

/* `values` is the column's place in the first row, here and below. */
static ol_status text_column(const ol_csv_conversion *job, uint32_t column, ol_kind kind,
                             ol_value *values) {
  ol_csv_cell cells[OL_CSV_BATCH];
  size_t count = job->batch->count;
  uint32_t flags = 0;
  for (size_t row = 0; row < count; row++) {
    cells[row] = cell_at(job, row, column);
    flags |= cells[row].size;
  }
  if (count > 0 && !(flags & OL_CSV_ESCAPED))
    return ol_csv_intern(job->cache, kind, job->text, cells, count, values, job->width);
  for (size_t row = 0; row < count; row++)
    OL_TRY(one_text(job, kind, cells[row], &values[row * job->width]));
  return OL_OK;
}

static bool type_takes(ol_csv_type type, const ol_csv_number *number) {
  if (number->shape == OL_CSV_NO_NUMBER)
    return false;
  switch (type) {
  case OL_CSV_INTEGER:
    return number->shape != OL_CSV_FRACTION;
  case OL_CSV_SIGNED:
    return number->shape == OL_CSV_WHOLE;
  case OL_CSV_NATURAL:
    return number->shape == OL_CSV_WHOLE && !number->negative;
  case OL_CSV_INFERRED:
    return !number->padded;
  default:
    return true;
  }
}

/* The numbers of a column that wait to be interned together. */
typedef struct waiting {
  ol_csv_word words[OL_CSV_BATCH];
  size_t count;
} waiting;

/* OL_BAD_INPUT for a cell that the column does not take as a number. */
static ol_status one_number(const ol_csv_column *column, const char *text, size_t length,
                            waiting *queue, ol_value *value) {
  ol_csv_number number = ol_csv_scan_number(text, length, column->mark);
  ol_csv_word word = {.integer = ol_csv_integer(&number), .kind = OL_INTEGER, .value = value};
  if (!type_takes(column->type, &number))
    return OL_BAD_INPUT;
  if (number.shape == OL_CSV_FRACTION || column->type == OL_CSV_FLOAT) {
    word.kind = OL_FLOAT;
    if (!ol_csv_float(&number, text, length, &word.real))
      return OL_BAD_INPUT;
  } else if (number.shape == OL_CSV_HUGE) {
    return number.padded ? OL_BAD_INPUT : ol_make_text(OL_BIG, text, length, value);
  } else if (ol_fits_inline(word.integer)) {
    *value = ol_inline(word.integer);
    return OL_OK;
  }
  queue->words[queue->count++] = word;
  return OL_OK;
}

static bool proves_text(const ol_csv_column *column, const char *text, size_t length) {
  return column->type == OL_CSV_INFERRED && length > 0 &&
         (column->mark == '.' || !ol_csv_may_be_grouped(text, length));
}

static ol_status note_odd(const ol_csv_conversion *job, size_t row, uint32_t column,
                          ol_value text) {
  ol_csv_odd_cell odd = {job->batch->lines[row], column, text, text};
  return ol_csv_odd_add(job->odd, odd);
}

/* Any cell of a numeric column. */
static ol_status numeric_cell(const ol_csv_conversion *job, size_t row, uint32_t column,
                              waiting *queue, ol_value *value) {
  ol_csv_cell cell = cell_at(job, row, column);
  const char *text = job->text + cell.start;
  size_t length = ol_csv_cell_length(cell);
  ol_csv_evidence *evidence = &job->evidence[column];
  ol_status status = one_number(&job->columns[column], text, length, queue, value);
  if (status != OL_BAD_INPUT) {
    evidence->has_numbers = true;
    return status;
  }
  OL_TRY(one_text(job, OL_STRING, cell, value));
  if (!proves_text(&job->columns[column], text, length))
    return note_odd(job, row, column, *value);
  *evidence = (ol_csv_evidence){evidence->has_numbers, true, *value, job->batch->lines[row]};
  return OL_OK;
}

/* Converts cells from `row` on, and returns the first row that has another kind of cell. */
static size_t small_naturals(const ol_csv_conversion *job, size_t row, uint32_t column,
                             ol_value *values) {
  const char *text = job->text;
  size_t count = job->batch->count;
  size_t fields = job->dialect->min_fields;
  size_t width = job->width;
  const ol_csv_cell *cells = job->batch->cells + job->columns[column].field;
  for (uint32_t natural = 0; row < count; row++) {
    ol_csv_cell cell = cells[row * fields];
    if (!ol_csv_small_natural(text + cell.start, ol_csv_cell_length(cell), &natural))
      break;
    values[row * width] = ol_inline(natural);
  }
  return row;
}

static ol_status numeric_column(const ol_csv_conversion *job, uint32_t column, ol_value *values) {
  ol_csv_evidence *evidence = &job->evidence[column];
  waiting queue;
  queue.count = 0;
  for (size_t row = 0; !evidence->has_text; row++) {
    size_t first = row;
    if (job->columns[column].type != OL_CSV_FLOAT)
      row = small_naturals(job, row, column, values);
    if (row > first)
      evidence->has_numbers = true;
    if (row == job->batch->count)
      return ol_csv_intern_words(job->cache, queue.words, queue.count);
    OL_TRY(numeric_cell(job, row, column, &queue, &values[row * job->width]));
  }
  return text_column(job, column, OL_ATOM, values);
}

static ol_status other_column(const ol_csv_conversion *job, uint32_t column, ol_value *values) {
  OL_TRY(text_column(job, column, OL_STRING, values));
  for (size_t row = 0; row < job->batch->count; row++)
    OL_TRY(note_odd(job, row, column, values[row * job->width]));
  return OL_OK;
}

static ol_status term_column(const ol_csv_conversion *job, uint32_t column, ol_value *values) {
  for (size_t row = 0; row < job->batch->count; row++) {
    ol_csv_cell cell = cell_at(job, row, column);
    ol_value *value = &values[row * job->width];
    ol_status status = ol_csv_plain_term(job->text + cell.start, ol_csv_cell_length(cell), value);
    if (status == OL_UNDECIDED) {
      OL_TRY(one_text(job, OL_STRING, cell, value));
      status = note_odd(job, row, column, *value);
    }
    OL_TRY(status);
  }
  return OL_OK;
}

ol_status ol_csv_convert(const ol_csv_conversion *job, ol_value *values) {
  for (uint32_t column = 0; column < job->width; column++) {
    ol_csv_type type = job->columns[column].type;
    if (type == OL_CSV_ATOM || type == OL_CSV_STRING)
      OL_TRY(text_column(job, column, type == OL_CSV_ATOM ? OL_ATOM : OL_STRING, values + column));
    else if (type == OL_CSV_TERM)
      OL_TRY(term_column(job, column, values + column));
    else if (type == OL_CSV_OTHER)
      OL_TRY(other_column(job, column, values + column));
    else
      OL_TRY(numeric_column(job, column, values + column));
  }
  return OL_OK;
}
