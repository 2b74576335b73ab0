/* The CSV reader and writer, on seeded random text. */
#include "../fuzz/csv_check.h"
#include "base/hash.h"
#include "csv/number.h"
#include "csv/write.h"

#include <stdio.h>
#include <stdlib.h>

static uint64_t below(uint64_t bound) {
  static uint64_t draws;
  return ol_hash_end(ol_hash_step(0, ++draws)) % bound;
}

static bool report(bool ok, const char *what, int trial) {
  if (!ok)
    (void)fprintf(stderr, "%s: trial %d failed\n", what, trial);
  return ok;
}

static void append(ol_buffer *buffer, const char *text) {
  if (ol_buffer_append(buffer, (ol_text){text, strlen(text)}) != OL_OK)
    abort();
}

/* Mostly sound rows, so that a read gets past the first few. */
static void append_rows(ol_buffer *file, const ol_csv_dialect *dialect, size_t rows) {
  static const char *const bare[] = {
      "1", "0",   "-7",  "12345678",      "123456789012", "1.5",      "2e3",
      "",  "007", "abc", "a_long_name_1", "5\"",          "\xC3\xA9", "99999999999999999999999"};
  static const char *const quoted[] = {"\"\"", "\"12\"", "\"a,b\"", "\"a\"\"b\"",
                                       "\"1\n\n2,3\r\n\""};
  static const char *const ends[] = {"\n", "\n", "\n", "\r\n", "\r", "\n\n"};
  static const char *const noise[] = {"\"", ",", "\xE9", " ", "[", "\n"};
  size_t variety = 1 + below(OL_COUNT(bare));
  for (size_t cell = 1; cell <= rows * dialect->min_fields; cell++) {
    bool quotes = dialect->quotes && below(8) == 0;
    append(file, quotes ? quoted[below(OL_COUNT(quoted))] : bare[below(variety)]);
    append(file, below(300) == 0 ? noise[below(OL_COUNT(noise))] : "");
    append(file, cell % dialect->min_fields ? dialect->separator : ends[below(OL_COUNT(ends))]);
  }
}

static bool slices_change_nothing(void) {
  size_t rows = 0;
  bool ok = true;
  for (int trial = 0; ok && trial < 4000; trial++) {
    uint8_t settings[SETTING_BYTES];
    for (size_t i = 0; i < SETTING_BYTES; i++)
      settings[i] = (uint8_t)below(256);
    ol_csv_layout layout = layout_from(settings);
    ol_buffer file = {0};
    ok = ol_buffer_append(&file, (ol_text){(const char *)settings, SETTING_BYTES}) == OL_OK;
    append_rows(&file, &layout.dialect, below(trial % 50 ? 60 : 600));
    ok =
        ok && report(paths_agree((const uint8_t *)file.bytes, file.length, &rows), "slices", trial);
    ol_buffer_free(&file);
  }
  return report(ok && rows > 20000, "slices", -1);
}

static bool floats_are_nearest(void) {
  for (int trial = 0; trial < 200000; trial++) {
    char text[80];
    size_t length = 0;
    size_t digits = 2 + below(22);
    size_t point = below(digits - 1);
    for (size_t i = 0; i < digits; i++) {
      text[length++] = (char)('0' + below(10));
      if (i == point)
        text[length++] = '.';
    }
    int exponent = trial % 4 ? 0 : (int)below(80) - 40;
    length += (size_t)snprintf(text + length, sizeof text - length, "e%d", exponent);
    ol_csv_number number = ol_csv_scan_number(text, length, '.');
    double real = 0;
    if (!ol_csv_float(&number, text, length, &real) || real != strtod(text, NULL))
      return report(false, text, trial);
  }
  return true;
}

static ol_status collect(void *self, ol_text text) {
  return ol_buffer_append(self, text);
}

enum { TRIP_ROWS = 300 };

static const ol_csv_layout trip_layout = {
    .dialect = {",", 1, true, false, true, false, 2, 2, 2},
    .width = 2,
    .columns = {{0, OL_CSV_ATOM, '.'}, {1, OL_CSV_NUMBER, '.'}}};

static bool make_trip_rows(ol_value *values) {
  for (size_t row = 0; row < TRIP_ROWS; row++) {
    char text[300];
    size_t length = below(row % 20 ? 14 : sizeof text);
    for (size_t i = 0; i < length; i++)
      text[i] = "ab \t,\"\r\n"[below(8)];
    int64_t integer = (int64_t)(below(UINT64_MAX) >> below(64));
    if (ol_make_text(OL_ATOM, text, length, &values[2 * row]) != OL_OK ||
        (row % 2 ? ol_make_integer(integer, &values[2 * row + 1])
                 : ol_make_float((double)integer / 7, &values[2 * row + 1])) != OL_OK)
      return false;
  }
  return true;
}

/* OL_BAD_INPUT if other rows come back. */
static ol_status round_trip(ol_context *context, const ol_rows *rows) {
  ol_csv_format format = {OL_CSV_QUOTES, {",", 1}, {{"", 0}, {",", 1}, {"\n", 1}}, {"", 0}, false};
  ol_buffer file = {0};
  ol_csv_sink sink = {.put = collect, .self = &file};
  ol_csv_table table = {0};
  ol_value refused = 0;
  ol_status status = ol_csv_write(context, rows, &format, &sink, &refused);
  if (status == OL_OK)
    status = read_settled(context, (ol_text){file.bytes, file.length}, trip_layout, &table);
  if (status == OL_OK && !same_rows(rows, &table.rows))
    status = OL_BAD_INPUT;
  ol_csv_table_release(&table);
  ol_buffer_free(&file);
  return status;
}

static ol_status interrupt(void *polls_left) {
  return --*(int *)polls_left == 0 ? OL_RAISED : OL_OK;
}

static bool faults_leak_nothing(const ol_rows *rows) {
  size_t before = ol_memory_used();
  ol_status status = OL_NO_MEMORY;
  int trial = 0;
  ol_context context = {.threads = 1};
  while (status == OL_NO_MEMORY && ol_memory_used() == before) {
    ol_memory_fail_at((size_t)++trial);
    status = round_trip(&context, rows);
    ol_memory_fail_at(0);
  }
  if (!report(status == OL_OK && trial > 10, "failed allocation", trial))
    return false;
  int polls_left = 0;
  context = (ol_context){.threads = 1, .poll = interrupt, .host = &polls_left};
  for (status = OL_RAISED, trial = 0; status == OL_RAISED && ol_memory_used() == before;) {
    polls_left = ++trial;
    status = round_trip(&context, rows);
  }
  return report(status == OL_OK && trial > 10, "interrupt", trial);
}

static bool written_rows_read_back(void) {
  ol_value values[2 * TRIP_ROWS];
  ol_rows rows = {values, TRIP_ROWS, 2, true};
  ol_context context = {.threads = 3};
  ol_tuning.morsel_rows = 20;
  for (int trial = 0; trial < 20; trial++) {
    ol_tuning.chunk_bytes = 100 + 50 * (size_t)trial;
    if (!report(make_trip_rows(values) && round_trip(&context, &rows) == OL_OK, "round trip",
                trial))
      return false;
  }
  return faults_leak_nothing(&rows);
}

int main(void) {
  return !(slices_change_nothing() && floats_are_nearest() && written_rows_read_back());
}
