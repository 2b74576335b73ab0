/* The workers each turn a run of rows into text, and the calling thread then puts the runs out in
 * order. Rows with values that only the host can spell stay on the calling thread. */
#include "csv/write.h"

#include "base/tuning.h"
#include "csv/number.h"
#include "csv/split.h"
#include "text/escape.h"
#include "text/plain.h"

#include <stdio.h>

enum { RUNS_PER_THREAD = 4, MAX_RUN_ROWS = 1 << 14, SURVEY_ROWS = 1 << 16, AHEAD = 8 };
enum { HAS_TEXT = 1, HAS_TERMS = 2 };

typedef struct run {
  ol_buffer text;
  ol_buffer spelt;
} run;

typedef struct writer {
  ol_context *context;
  const ol_rows *rows;
  const ol_csv_format *format;
  const ol_csv_sink *sink;
  ol_value null;
  _Atomic ol_value refused;
  atomic_uchar contents[OL_MAX_ARITY];
  size_t first_row;
  size_t run_rows;
  run *runs;
} writer;

static ol_status survey_task(void *argument, size_t task, unsigned worker) {
  (void)worker;
  writer *out = argument;
  const ol_rows *rows = out->rows;
  size_t end = OL_MIN((task + 1) * SURVEY_ROWS, rows->count);
  for (uint32_t column = 0; column < rows->width; column++) {
    unsigned char found = 0;
    for (size_t row = task * SURVEY_ROWS; row < end; row++) {
      ol_value value = rows->values[row * rows->width + column];
      if (!ol_is_number(value) && value != out->null)
        found |= ol_is_plain(value) ? HAS_TEXT : HAS_TERMS;
    }
    out->contents[column] |= found;
  }
  return OL_OK;
}

static ol_status append_literal(ol_buffer *buffer, const char *literal) {
  return ol_buffer_append(buffer, (ol_text){literal, strlen(literal)});
}

static ol_status append_with_backslashes(ol_buffer *buffer, ol_text text) {
  static const char letters[256] = {['\t'] = 't', ['\n'] = 'n', ['\r'] = 'r', ['\\'] = '\\'};
  char *end = ol_buffer_room(buffer, 2 * text.length);
  if (!end)
    return OL_NO_MEMORY;
  for (size_t i = 0; i < text.length; i++) {
    char letter = letters[(unsigned char)text.bytes[i]];
    if (letter) {
      *end++ = '\\';
      *end++ = letter;
    } else {
      *end++ = text.bytes[i];
    }
  }
  buffer->length = (size_t)(end - buffer->bytes);
  return OL_OK;
}

/* Whether the text holds a line end, `also`, or the separator or a start of it that ends the text.
 */
static bool would_split(ol_text text, ol_text separator, char also) {
  for (size_t i = 0; i < text.length; i++) {
    char c = text.bytes[i];
    if (c == '\n' || c == '\r' || c == also ||
        (c == *separator.bytes &&
         memcmp(text.bytes + i, separator.bytes, OL_MIN(separator.length, text.length - i)) == 0))
      return true;
  }
  return false;
}

static ol_status append_quoted_if_needed(ol_buffer *buffer, ol_text text, ol_text separator) {
  bool padded = text.length > 0 &&
                (ol_csv_is_blank(*text.bytes) || ol_csv_is_blank(text.bytes[text.length - 1]));
  return padded || would_split(text, separator, '"')
             ? ol_append_escaped(buffer, OL_FILTER_CSV, text)
             : ol_buffer_append(buffer, text);
}

static bool is_formula(ol_text text) {
  size_t start = 0;
  while (start < text.length && text.bytes[start] == ' ')
    start++;
  return start < text.length && text.bytes[start] != 0 && strchr("=+-@\t\r", text.bytes[start]) &&
         ol_csv_scan_number(text.bytes, text.length, '.').shape == OL_CSV_NO_NUMBER;
}

static ol_status append_inert(ol_buffer *buffer, ol_text text, ol_text separator) {
  ol_buffer marked = {0};
  ol_status status = append_literal(&marked, "'");
  if (status == OL_OK)
    status = ol_buffer_append(&marked, text);
  if (status == OL_OK)
    status = append_quoted_if_needed(buffer, (ol_text){marked.bytes, marked.length}, separator);
  ol_buffer_free(&marked);
  return status;
}

static ol_status append_text(const ol_csv_format *format, ol_buffer *buffer, ol_text text) {
  switch (format->style) {
  case OL_CSV_BACKSLASHES:
    return append_with_backslashes(buffer, text);
  case OL_CSV_INERT:
  case OL_CSV_QUOTES:
    return format->style == OL_CSV_INERT && is_formula(text)
               ? append_inert(buffer, text, format->separator)
               : append_quoted_if_needed(buffer, text, format->separator);
  case OL_CSV_BARE:
    return would_split(text, format->separator, '\n') ? OL_BAD_INPUT
                                                      : ol_buffer_append(buffer, text);
  case OL_CSV_RAW_QUOTES:
    return ol_append_escaped(buffer, OL_FILTER_CSV, text);
  case OL_CSV_JSON:
    return ol_append_escaped(buffer, OL_FILTER_JSON, text);
  default:
    return ol_buffer_append(buffer, text);
  }
}

/* The locale may have put a comma for the point. */
static ol_text long_float(double real, char room[OL_NUMBER_ROOM]) {
  int length = snprintf(room, OL_NUMBER_ROOM, "%.17g", real);
  char *comma = strchr(room, ',');
  if (comma)
    *comma = '.';
  return (ol_text){room, (size_t)length};
}

static ol_status append_number(const ol_csv_format *format, ol_buffer *buffer, ol_value value) {
  char room[OL_NUMBER_ROOM];
  bool is_raw = format->style == OL_CSV_RAW || format->style == OL_CSV_RAW_QUOTES;
  if (is_raw && ol_kind_of(value) == OL_FLOAT)
    return ol_buffer_append(buffer, long_float(ol_cell_of(value)->real, room));
  ol_text text = ol_plain_text(value, room);
  if (format->style == OL_CSV_JSON && !ol_is_decimal(value))
    return append_text(format, buffer, text);
  return ol_buffer_append(buffer, text);
}

static ol_status append_cell(const writer *out, run *to, unsigned contents, ol_value value) {
  const ol_csv_format *format = out->format;
  bool is_json = format->style == OL_CSV_JSON;
  char room[OL_NUMBER_ROOM];
  if (ol_is_number(value))
    return append_number(format, &to->text, value);
  if (value == out->null && !(contents & HAS_TEXT))
    return append_literal(&to->text, is_json ? "null" : "");
  if (is_json && ol_kind_of(value) == OL_NIL)
    return append_literal(&to->text, "[]");
  if (ol_is_plain(value) && (is_json || !format->is_typed || !(contents & HAS_TERMS)))
    return append_text(format, &to->text, ol_plain_text(value, room));
  if (is_json)
    return out->sink->spell(out->sink->self, value, &to->text);
  to->spelt.length = 0;
  OL_TRY(out->sink->spell(out->sink->self, value, &to->spelt));
  return append_text(format, &to->text, (ol_text){to->spelt.bytes, to->spelt.length});
}

static inline ol_status append_piece(ol_buffer *buffer, ol_text piece) {
  if (piece.length != 1 || buffer->length >= buffer->capacity)
    return piece.length == 0 ? OL_OK : ol_buffer_append(buffer, piece);
  buffer->bytes[buffer->length++] = *piece.bytes;
  return OL_OK;
}

/* A reader takes a row of nothing but separators for a blank line. */
static ol_status mark_empty_row(const ol_csv_format *format, ol_buffer *buffer, uint32_t width) {
  if (format->style == OL_CSV_BARE && width == 1)
    return OL_BAD_INPUT;
  bool quotes = format->style == OL_CSV_QUOTES || format->style == OL_CSV_INERT;
  return append_literal(buffer, quotes ? "\"\"" : "");
}

static ol_status append_row(writer *out, run *to, const ol_value *row) {
  const ol_csv_format *format = out->format;
  uint32_t width = out->rows->width;
  bool is_empty = true;
  for (uint32_t i = 0; i < width; i++) {
    OL_TRY(append_piece(&to->text, format->pieces[i]));
    size_t start = to->text.length;
    ol_status status = append_cell(out, to, out->contents[i], row[i]);
    is_empty = is_empty && to->text.length == start;
    if (status == OL_OK && is_empty && i + 1 == width)
      status = mark_empty_row(format, &to->text, width);
    if (status == OL_BAD_INPUT)
      out->refused = row[i];
    OL_TRY(status);
  }
  return append_piece(&to->text, format->pieces[width]);
}

/* A text is two cache misses away: its cell, and then its bytes. Unless this is inlined early, GCC
 * finds that it has no effect and drops the call. */
static inline __attribute__((always_inline)) void
prefetch_values(const ol_value *far, const ol_value *near, uint32_t width) {
  for (uint32_t i = 0; i < width; i++) {
    if (!ol_is_inline(far[i]))
      __builtin_prefetch(ol_cell_of(far[i]));
    if (!ol_is_number(near[i]))
      __builtin_prefetch(ol_cell_of(near[i])->text);
  }
}

/* The run is worked on in a copy, which shares no cache line with its neighbours. */
static ol_status format_task(void *argument, size_t task, unsigned worker) {
  writer *out = argument;
  const ol_rows *rows = out->rows;
  size_t first = out->first_row + task * out->run_rows;
  size_t end = OL_MIN(first + out->run_rows, rows->count);
  run own = out->runs[task];
  own.text.length = 0;
  ol_status status = OL_OK;
  for (size_t row = first; status == OL_OK && row < end; row++) {
    const ol_value *values = rows->values + row * rows->width;
    if (end - row > (size_t)2 * AHEAD)
      prefetch_values(values + 2 * AHEAD * rows->width, values + AHEAD * rows->width, rows->width);
    if (row > 0)
      status = append_piece(&own.text, out->format->joint);
    if (status == OL_OK)
      status = append_row(out, &own, values);
    if (status == OL_OK && row % 256 == 0)
      status = ol_poll(out->context, worker);
  }
  out->runs[task] = own;
  return status;
}

static bool needs_host(const writer *out) {
  for (uint32_t i = 0; i < out->rows->width; i++)
    if (out->contents[i] & HAS_TERMS)
      return true;
  return false;
}

static ol_status write_runs(writer *out, size_t max_runs) {
  size_t count = out->rows->count;
  OL_TRY(ol_parallel(out->context, (count + SURVEY_ROWS - 1) / SURVEY_ROWS, survey_task, out));
  if (needs_host(out))
    max_runs = 1;
  for (; out->first_row < count; out->first_row += max_runs * out->run_rows) {
    size_t runs = OL_MIN((count - out->first_row - 1) / out->run_rows + 1, max_runs);
    OL_TRY(runs == 1 ? format_task(out, 0, 0) : ol_parallel(out->context, runs, format_task, out));
    for (const run *done = out->runs; done < out->runs + runs; done++)
      OL_TRY(out->sink->put(out->sink->self, (ol_text){done->text.bytes, done->text.length}));
  }
  return OL_OK;
}

ol_status ol_csv_write(ol_context *context, const ol_rows *rows, const ol_csv_format *format,
                       const ol_csv_sink *sink, ol_value *refused) {
  size_t max_runs = (size_t)context->threads * RUNS_PER_THREAD;
  writer out = {.context = context,
                .rows = rows,
                .format = format,
                .sink = sink,
                .null = format->is_typed ? ol_find(ol_text_term(OL_ATOM, "null", 4)) : OL_NO_VALUE,
                .run_rows = OL_MAX(OL_MIN(ol_tuning.morsel_rows, MAX_RUN_ROWS), 1),
                .runs = ol_alloc_zeroed(max_runs, sizeof(run))};
  if (!out.runs)
    return OL_NO_MEMORY;
  ol_status status = write_runs(&out, max_runs);
  for (size_t i = 0; i < max_runs; i++) {
    ol_buffer_free(&out.runs[i].text);
    ol_buffer_free(&out.runs[i].spelt);
  }
  ol_free(out.runs);
  *refused = out.refused;
  return status;
}
