/* Two splitters: a general one that goes byte by byte, and a quick one that jumps between the marks
 * of 64-byte blocks. The quick one gives up on any record that is not plain, and leaves it to the
 * general one, which alone decides what is a fault. */
#include "csv/split.h"

#include "base/status.h"
#include "base/tuning.h"

#include <string.h>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

/* The length of the line end at `p`, or 0. */
static size_t line_end_at(const ol_csv_dialect *dialect, const char *p) {
  if (*p != '\r')
    return *p == '\n';
  return p[1] == '\n' ? 2 : !dialect->verbatim;
}

static bool separator_at(const ol_csv_dialect *dialect, const char *p) {
  for (size_t i = 0; i < dialect->separator_length; i++)
    if (p[i] != dialect->separator[i])
      return false;
  return true;
}

size_t ol_csv_next_line(const ol_csv_dialect *dialect, const char *text, size_t at, size_t end) {
  while (at + 1 < end && !line_end_at(dialect, text + at))
    at++;
  return at + line_end_at(dialect, text + at);
}

size_t ol_csv_unescape(const char *text, ol_csv_cell cell, char *copy) {
  const char *end = text + cell.start + ol_csv_cell_length(cell);
  bool escaped = (cell.size & OL_CSV_ESCAPED) != 0;
  size_t length = 0;
  for (const char *p = text + cell.start; p < end; p += escaped && *p == '"' ? 2 : 1) {
    if (*p != '\r' || !(cell.size & OL_CSV_RETURNS))
      copy[length++] = *p;
    else if (p[1] != '\n')
      copy[length++] = '\n';
  }
  return length;
}

static void skip_blanks(const ol_csv_dialect *dialect, ol_csv_cursor *cursor) {
  const char *text = cursor->text;
  while (dialect->trim && ol_csv_is_blank(text[cursor->at]) &&
         !separator_at(dialect, text + cursor->at))
    cursor->at++;
}

static ol_csv_cell bare_cell(const ol_csv_dialect *dialect, ol_csv_cursor *cursor) {
  const char *start = cursor->text + cursor->at;
  const char *p = start;
  for (size_t depth = 0; !line_end_at(dialect, p); p++) {
    if (depth == 0 && separator_at(dialect, p))
      break;
    if (dialect->brackets && *p == '[')
      depth++;
    else if (depth > 0 && *p == ']')
      depth--;
  }
  ol_csv_cell cell = {(uint32_t)cursor->at, (uint32_t)(p - start)};
  cursor->at += cell.size;
  return cell;
}

static ol_csv_fault_kind quoted_cell(const ol_csv_dialect *dialect, ol_csv_cursor *cursor,
                                     ol_csv_cell *cell) {
  const char *text = cursor->text;
  size_t start = cursor->at + 1;
  uint32_t flags = OL_CSV_QUOTED;
  size_t at = start;
  for (; at < cursor->end && (text[at] != '"' || text[at + 1] == '"'); at++) {
    if (text[at] == '"') {
      flags |= OL_CSV_ESCAPED;
      at++;
    } else if (line_end_at(dialect, text + at) == 1) {
      cursor->lines++;
    }
  }
  if (at == cursor->end)
    return OL_CSV_OPEN_QUOTE;
  *cell = (ol_csv_cell){(uint32_t)start, (uint32_t)(at - start) | flags};
  cursor->at = at + 1;
  skip_blanks(dialect, cursor);
  const char *next = text + cursor->at;
  bool ends = line_end_at(dialect, next) || separator_at(dialect, next);
  return ends ? OL_CSV_SOUND : OL_CSV_AFTER_QUOTE;
}

static ol_csv_fault_kind next_cell(const ol_csv_dialect *dialect, ol_csv_cursor *cursor,
                                   ol_csv_cell *cell) {
  skip_blanks(dialect, cursor);
  if (dialect->quotes && cursor->text[cursor->at] == '"')
    return quoted_cell(dialect, cursor, cell);
  *cell = bare_cell(dialect, cursor);
  return OL_CSV_SOUND;
}

/* Whatever changed the line ends of a file has changed those inside its cells too. */
static void mark_returns(const char *text, ol_csv_cell *cells, size_t count) {
  for (ol_csv_cell *cell = cells; cell < cells + count; cell++)
    if (memchr(text + cell->start, '\r', ol_csv_cell_length(*cell)))
      cell->size |= OL_CSV_ESCAPED | OL_CSV_RETURNS;
}

ol_csv_fault ol_csv_split_record(const ol_csv_dialect *dialect, ol_csv_cursor *cursor,
                                 ol_csv_cell *cells, size_t capacity, ol_csv_record *record) {
  ol_csv_cursor moving = *cursor;
  *record = (ol_csv_record){.blank = !dialect->verbatim};
  for (;; moving.at += dialect->separator_length) {
    ol_csv_cell cell;
    ol_csv_fault_kind kind = next_cell(dialect, &moving, &cell);
    if (kind != OL_CSV_SOUND)
      return (ol_csv_fault){.kind = kind, .line = cursor->lines};
    if (record->fields < capacity)
      cells[record->fields] = cell;
    record->fields++;
    ol_csv_cell content = ol_csv_trimmed(moving.text, cell);
    if (ol_csv_cell_length(content) > 0)
      record->filled = record->fields;
    if (content.size != 0 || (record->fields > 1 && !dialect->trim))
      record->blank = false;
    if (line_end_at(dialect, moving.text + moving.at))
      break;
  }
  if (moving.lines > cursor->lines && moving.text[moving.at] == '\r' && !dialect->verbatim)
    mark_returns(moving.text, cells, OL_MIN(record->fields, capacity));
  cursor->at = moving.at + line_end_at(dialect, moving.text + moving.at);
  cursor->lines = moving.lines + 1;
  return (ol_csv_fault){.kind = OL_CSV_SOUND};
}

/* Hands out the places of separators, quotes and line ends, in order. */
typedef struct scanner {
  const char *text;
  size_t block;
  uint64_t marks; /* those of the block that are still to come */
  char separator;
  char quote; /* a line end if there are no quotes */
} scanner;

static inline uint64_t marks_of_block(const scanner *scan) {
  const char *block = scan->text + scan->block;
  uint64_t marks = 0;
#ifdef __SSE2__
  for (unsigned i = 0; i < 64; i += 16) {
    __m128i bytes = _mm_loadu_si128((const __m128i *)(block + i));
    __m128i ends = _mm_or_si128(_mm_cmpeq_epi8(bytes, _mm_set1_epi8('\n')),
                                _mm_cmpeq_epi8(bytes, _mm_set1_epi8('\r')));
    __m128i others = _mm_or_si128(_mm_cmpeq_epi8(bytes, _mm_set1_epi8(scan->separator)),
                                  _mm_cmpeq_epi8(bytes, _mm_set1_epi8(scan->quote)));
    marks |= (uint64_t)(unsigned)_mm_movemask_epi8(_mm_or_si128(ends, others)) << i;
  }
#else
  for (unsigned i = 0; i < 64; i++) {
    char c = block[i];
    marks |= (uint64_t)(c == '\n' || c == '\r' || c == scan->separator || c == scan->quote) << i;
  }
#endif
  return marks;
}

static inline size_t next_mark(scanner *scan) {
  while (scan->marks == 0) {
    scan->block += 64;
    scan->marks = marks_of_block(scan);
  }
  size_t at = scan->block + (size_t)__builtin_ctzll(scan->marks);
  scan->marks &= scan->marks - 1;
  return at;
}

/* Takes the cell at `start`, and returns the place of the mark after it. For a cell that is not
 * plain, that is a quote. */
static inline size_t plain_cell(scanner *scan, size_t start, ol_csv_cell *cell) {
  const char *text = scan->text;
  size_t mark = next_mark(scan);
  *cell = (ol_csv_cell){(uint32_t)start, (uint32_t)(mark - start)};
  if (__builtin_expect(text[mark] != '"' || mark != start || scan->quote != '"', 1))
    return mark;
  do
    mark = next_mark(scan);
  while (text[mark] == scan->separator);
  *cell = (ol_csv_cell){(uint32_t)start + 1, (uint32_t)(mark - start - 1) | OL_CSV_QUOTED};
  return text[mark] == '"' && next_mark(scan) == mark + 1 ? mark + 1 : start;
}

/* Returns the start of the next record, or 0 if this one is not plain. */
static inline size_t plain_record(scanner *scan, size_t start, ol_csv_cell *cells, size_t fields) {
  const char *text = scan->text;
  for (size_t i = 0; i + 1 < fields; i++) {
    size_t mark = plain_cell(scan, start, &cells[i]);
    if (text[mark] != scan->separator)
      return 0;
    start = mark + 1;
  }
  size_t mark = plain_cell(scan, start, &cells[fields - 1]);
  if (text[mark] == '\r' && text[mark + 1] == '\n')
    mark = next_mark(scan);
  return text[mark] == '\n' ? mark + 1 : 0;
}

static void split_plain_rows(const ol_csv_dialect *dialect, ol_csv_cursor *cursor, size_t limit,
                             ol_csv_batch *batch) {
  scanner scan = {cursor->text, cursor->at, 0, *dialect->separator, dialect->quotes ? '"' : '\n'};
  scan.marks = marks_of_block(&scan);
  size_t fields = dialect->min_fields;
  size_t at = cursor->at;
  size_t lines = cursor->lines;
  size_t count = batch->count;
  for (size_t capacity = batch->capacity; count < capacity && at < limit; count++) {
    ol_csv_cell *cells = batch->cells + count * fields;
    size_t next = plain_record(&scan, at, cells, fields);
    bool maybe_blank = (unsigned char)scan.text[at] <= ' ' || scan.text[at] == scan.separator;
    if (next == 0 || maybe_blank)
      break;
    batch->lines[count] = lines++;
    at = next;
  }
  batch->count = count;
  cursor->at = at;
  cursor->lines = lines;
}

static ol_csv_fault split_any_row(const ol_csv_dialect *dialect, ol_csv_cursor *cursor,
                                  ol_csv_batch *batch) {
  size_t line = cursor->lines;
  ol_csv_cell *cells = batch->cells + batch->count * dialect->min_fields;
  ol_csv_record record;
  ol_csv_fault fault = ol_csv_split_record(dialect, cursor, cells, dialect->min_fields, &record);
  if (fault.kind != OL_CSV_SOUND || record.blank)
    return fault;
  if (record.fields < dialect->min_fields || record.fields > dialect->max_fields ||
      record.filled > dialect->max_filled)
    return (ol_csv_fault){OL_CSV_FIELD_COUNT, line, record.fields};
  batch->lines[batch->count++] = line;
  return fault;
}

ol_csv_fault ol_csv_split_rows(const ol_csv_dialect *dialect, ol_csv_cursor *cursor, size_t limit,
                               ol_csv_batch *batch) {
  bool quick = dialect->separator_length == 1 && *dialect->separator != '"' && !dialect->brackets;
  ol_csv_fault fault = {.kind = OL_CSV_SOUND};
  batch->count = 0;
  while (fault.kind == OL_CSV_SOUND && batch->count < batch->capacity && cursor->at < limit) {
    if (quick && limit - cursor->at >= ol_tuning.scanned_bytes)
      split_plain_rows(dialect, cursor, limit, batch);
    if (batch->count < batch->capacity && cursor->at < limit)
      fault = split_any_row(dialect, cursor, batch);
  }
  return fault;
}
