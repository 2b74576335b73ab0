/* What the fuzzer and the seeded test both ask of the CSV reader: that any bytes give the same
 * rows, or the same fault, on the simplest path as in parallel slices with the quick splitter. */
#ifndef OL_TESTS_CSV_CHECK_H
#define OL_TESTS_CSV_CHECK_H

#include "base/tuning.h"
#include "csv/read.h"
#include "text/buffer.h"

enum { SETTING_BYTES = 7 };

static inline ol_status read_memory(void *self, uint64_t offset, char *buffer, size_t size,
                                    size_t *got) {
  const ol_text *text = self;
  *got = offset < text->length ? OL_MIN(size, text->length - offset) : 0;
  if (*got > 0)
    memcpy(buffer, text->bytes + offset, *got);
  return OL_OK;
}

static inline ol_csv_layout layout_from(const uint8_t settings[SETTING_BYTES]) {
  static const char *const separators[] = {",", ",", ",", "\t", ";", " ", ", ", "\xC2\xA7"};
  const char *separator = separators[settings[0] % OL_COUNT(separators)];
  size_t fields = 1 + settings[1] % 3U;
  size_t filled = fields + (settings[1] >> 2U & 1U);
  ol_csv_layout layout = {.dialect = {separator, strlen(separator), !(settings[0] & 8U),
                                      settings[0] >= 224, settings[0] & 16U, settings[1] >= 192,
                                      fields, filled + (settings[1] >> 3U & 1U), filled},
                          .skipped_lines = settings[1] >> 4U & 1U,
                          .width = (uint32_t)fields};
  for (size_t i = 0; i < fields; i++) {
    unsigned choice = settings[2 + i];
    layout.columns[i] = (ol_csv_column){fields - 1 - i, (ol_csv_type)(choice % (OL_CSV_OTHER + 1)),
                                        "..,"[choice >> 6U]};
  }
  return layout;
}

/* As the host does: a column that proves to be text is read again, or has its odd cells made atoms.
 * Any other odd cell becomes the number of its line. */
static inline ol_status read_settled(ol_context *context, ol_text text, ol_csv_layout layout,
                                     ol_csv_table *table) {
  ol_csv_source source = {read_memory, &text, true};
  OL_TRY(ol_csv_read(context, &source, &layout, table));
  while (table->is_mixed) {
    for (uint32_t i = 0; i < layout.width; i++)
      if (table->evidence[i].has_text)
        layout.columns[i].type = OL_CSV_ATOM;
    ol_csv_table_release(table);
    OL_TRY(ol_csv_read(context, &source, &layout, table));
  }
  for (size_t i = 0; i < table->odd.count; i++) {
    ol_csv_odd_cell *odd = &table->odd.cells[i];
    const ol_cell *cell = ol_cell_of(odd->text);
    OL_TRY(table->evidence[odd->column].has_text
               ? ol_make_text(OL_ATOM, cell->text, cell->length, &odd->value)
               : ol_make_integer((int64_t)odd->line, &odd->value));
  }
  return ol_csv_odd_settle(context, &table->odd, &table->rows);
}

static inline bool same_rows(const ol_rows *a, const ol_rows *b) {
  return a->count == b->count &&
         (a->count == 0 ||
          memcmp(a->values, b->values, a->count * a->width * sizeof(ol_value)) == 0);
}

/* The first bytes choose the dialect, the types and the slicing; the rest is the file. */
static inline bool paths_agree(const uint8_t *data, size_t size, size_t *rows) {
  if (size < SETTING_BYTES)
    return true;
  ol_csv_layout layout = layout_from(data);
  ol_text text = {(const char *)data + SETTING_BYTES, size - SETTING_BYTES};
  ol_context alone = {.threads = 1};
  ol_context together = {.threads = 1 + (data[5] % 16U == 0)};
  ol_csv_table simple;
  ol_csv_table sliced;
  ol_tuning.scanned_bytes = SIZE_MAX;
  ol_tuning.chunk_bytes = size;
  ol_status expected = read_settled(&alone, text, layout, &simple);
  ol_tuning.scanned_bytes = 0;
  ol_tuning.chunk_bytes = data[6];
  bool same = read_settled(&together, text, layout, &sliced) == expected;
  if (same && expected == OL_OK) {
    same = same_rows(&simple.rows, &sliced.rows) && simple.last_line == sliced.last_line;
    *rows += simple.rows.count;
  } else if (same) {
    same = simple.fault.kind == sliced.fault.kind && simple.fault.line == sliced.fault.line;
  }
  ol_csv_table_release(&simple);
  ol_csv_table_release(&sliced);
  return same;
}

#endif
