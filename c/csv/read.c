/* The file passes through a window, which is cut at line ends into slices for the workers.
 *
 * A cut may fall inside a quoted cell, and only the text before it can tell. So a slice's result is
 * a guess until the slice before it has ended exactly at its start; if not, it is parsed again from
 * the right place. A slice keeps all that it finds to itself until it is accepted. */
#include "csv/read.h"

#include "base/memory.h"
#include "base/tuning.h"
#include "csv/utf8.h"

#include <string.h>

enum { SLICES_PER_THREAD = 4, MAX_CHUNK = 1 << 20, BATCH_CELLS = 2048 };

/* The records that start from `start` and below `limit`. Its lines count from 0 at `start`. */
typedef struct slice {
  size_t start;
  size_t limit;
  ol_csv_cursor cursor;
  ol_csv_fault fault;
  ol_value *values;
  size_t capacity;
  size_t rows;
  size_t last_line;
  size_t first_row; /* in the table */
  ol_csv_odd_set odd;
  ol_csv_evidence evidence[OL_MAX_ARITY];
} slice;

typedef struct workspace {
  ol_csv_cache cache;
  ol_csv_batch batch;
} workspace;

typedef struct reader {
  ol_context *context;
  const ol_csv_layout *layout;
  ol_csv_table *table;
  size_t capacity; /* of the table, in values */
  size_t chunk;
  ol_csv_window window;
  slice *slices;
  size_t max_slices;
  workspace *workspaces;
} reader;

static ol_status prepare_batch(const ol_csv_dialect *dialect, ol_csv_batch *batch) {
  if (!batch->cells) {
    batch->capacity = OL_MIN(BATCH_CELLS / dialect->min_fields + 1, OL_CSV_BATCH);
    batch->cells = ol_alloc(batch->capacity * dialect->min_fields, sizeof *batch->cells);
  }
  return batch->cells ? OL_OK : OL_NO_MEMORY;
}

static void reset_slice(const reader *in, slice *part) {
  part->cursor = in->window.cursor;
  part->cursor.at = part->start;
  part->cursor.lines = 0;
  part->fault.kind = OL_CSV_SOUND;
  part->rows = 0;
  ol_csv_odd_clear(&part->odd);
  for (uint32_t i = 0; i < in->layout->width; i++)
    part->evidence[i] = (ol_csv_evidence){.has_text = in->table->evidence[i].has_text};
}

static void check_encoding(const reader *in, slice *part) {
  ol_csv_cursor whole = {part->cursor.text, part->start, part->cursor.end, 0};
  size_t length = part->cursor.at - part->start;
  size_t valid = ol_csv_first_invalid(whole.text + whole.at, length);
  if (valid < length) {
    size_t line = ol_csv_lines_before(&in->layout->dialect, &whole, whole.at + valid);
    part->fault = (ol_csv_fault){.kind = OL_CSV_NOT_UTF8, .line = line};
  }
}

static ol_status parse_task(void *argument, size_t task, unsigned worker) {
  const reader *in = argument;
  const ol_csv_layout *layout = in->layout;
  slice *part = &in->slices[task];
  ol_csv_batch *batch = &in->workspaces[worker].batch;
  OL_TRY(prepare_batch(&layout->dialect, batch));
  reset_slice(in, part);
  ol_csv_conversion job = {&layout->dialect, part->cursor.text, batch,
                           layout->columns,  layout->width,     &in->workspaces[worker].cache,
                           part->evidence,   &part->odd};
  while (part->fault.kind == OL_CSV_SOUND && part->cursor.at < part->limit) {
    part->fault = ol_csv_split_rows(&layout->dialect, &part->cursor, part->limit, batch);
    size_t used = part->rows * layout->width;
    OL_TRY(ol_reserve(&part->values, &part->capacity, used + batch->count * layout->width + 1,
                      sizeof *part->values));
    OL_TRY(ol_csv_convert(&job, part->values + used));
    part->rows += batch->count;
    if (batch->count > 0)
      part->last_line = batch->lines[batch->count - 1];
    OL_TRY(ol_poll(in->context, worker));
  }
  check_encoding(in, part);
  return OL_OK;
}

static size_t cut_slices(reader *in) {
  const ol_csv_cursor *cursor = &in->window.cursor;
  size_t count = 0;
  for (size_t start = cursor->at; start < cursor->end; start = in->slices[count++].limit) {
    slice *part = &in->slices[count];
    part->start = start;
    part->limit = cursor->end;
    if (count + 1 < in->max_slices && cursor->end - start > in->chunk)
      part->limit =
          ol_csv_next_line(&in->layout->dialect, cursor->text, start + in->chunk, cursor->end);
  }
  return count;
}

static void merge_evidence(ol_csv_table *table, const slice *part, size_t first_line) {
  for (uint32_t i = 0; i < table->rows.width; i++) {
    ol_csv_evidence *known = &table->evidence[i];
    const ol_csv_evidence *found = &part->evidence[i];
    if (found->has_text && !known->has_text)
      *known = (ol_csv_evidence){known->has_numbers, true, found->text, first_line + found->line};
    known->has_numbers = known->has_numbers || found->has_numbers;
    table->is_mixed = table->is_mixed || (known->has_numbers && known->has_text);
  }
}

/* A record whose quotes are still open where the window ends waits for the next window. */
static ol_status accept_slice(reader *in, slice *part) {
  ol_csv_table *table = in->table;
  size_t first_line = in->window.cursor.lines + 1;
  bool waits = part->fault.kind == OL_CSV_OPEN_QUOTE && !in->window.is_last;
  if (part->fault.kind != OL_CSV_SOUND && !waits) {
    table->fault = part->fault;
    table->fault.line += first_line;
    return OL_BAD_INPUT;
  }
  for (size_t i = 0; i < part->odd.count; i++) {
    ol_csv_odd_cell cell = part->odd.cells[i];
    cell.line += first_line;
    OL_TRY(ol_csv_odd_add(&table->odd, cell));
  }
  merge_evidence(table, part, first_line);
  if (part->rows > 0)
    table->last_line = first_line + part->last_line;
  part->first_row = table->rows.count;
  table->rows.count += part->rows;
  in->window.cursor.at = part->cursor.at;
  in->window.cursor.lines += part->cursor.lines;
  return OL_OK;
}

static ol_status copy_task(void *argument, size_t task, unsigned worker) {
  (void)worker;
  const reader *in = argument;
  const slice *part = &in->slices[task];
  const ol_rows *rows = &in->table->rows;
  if (part->rows > 0)
    memcpy(rows->values + part->first_row * rows->width, part->values,
           part->rows * rows->width * sizeof *part->values);
  return OL_OK;
}

static ol_status read_window(reader *in) {
  size_t count = cut_slices(in);
  OL_TRY(ol_parallel(in->context, count, parse_task, in));
  size_t accepted = 0;
  for (bool sound = true; sound && accepted < count; accepted++) {
    slice *part = &in->slices[accepted];
    if (part->start != in->window.cursor.at) {
      part->start = in->window.cursor.at;
      OL_TRY(parse_task(in, accepted, 0));
    }
    OL_TRY(accept_slice(in, part));
    sound = part->fault.kind == OL_CSV_SOUND;
  }
  ol_rows *rows = &in->table->rows;
  OL_TRY(ol_reserve(&rows->values, &in->capacity, rows->count * rows->width + 1, sizeof(ol_value)));
  return ol_parallel(in->context, accepted, copy_task, in);
}

/* The first window is one slice, which shows most inferred columns to be text before the workers
 * part. A mix that shows later does not stop the pass, so that one more pass mends all columns. */
static ol_status read_windows(reader *in) {
  for (size_t slices = 1; !in->window.is_last; slices = in->max_slices) {
    OL_TRY(ol_csv_advance(in->context, &in->window, slices * in->chunk, &in->table->fault));
    ol_csv_skip_lines(&in->window, in->layout->skipped_lines);
    OL_TRY(read_window(in));
    if (slices == 1 && in->table->is_mixed)
      return OL_OK;
  }
  ol_rows *rows = &in->table->rows;
  ol_value *fitted = ol_resize(rows->values, rows->count * rows->width + 1, sizeof(ol_value));
  if (!fitted)
    return OL_NO_MEMORY;
  rows->values = fitted;
  return OL_OK;
}

static void release_reader(reader *in) {
  for (size_t i = 0; in->slices && i < in->max_slices; i++) {
    ol_free(in->slices[i].values);
    ol_csv_odd_release(&in->slices[i].odd);
  }
  for (unsigned i = 0; in->workspaces && i < in->context->threads; i++) {
    ol_free(in->workspaces[i].batch.cells);
    ol_csv_cache_release(&in->workspaces[i].cache);
  }
  ol_free(in->slices);
  ol_free(in->workspaces);
  ol_csv_window_release(&in->window);
}

ol_status ol_csv_read(ol_context *context, const ol_csv_source *source, const ol_csv_layout *layout,
                      ol_csv_table *table) {
  *table = (ol_csv_table){.rows = {.width = layout->width}};
  reader in = {.context = context,
               .layout = layout,
               .table = table,
               .chunk = OL_MAX(OL_MIN(ol_tuning.chunk_bytes, MAX_CHUNK), 1),
               .window = {.source = source, .dialect = &layout->dialect},
               .max_slices = (size_t)context->threads * SLICES_PER_THREAD};
  in.slices = ol_alloc_zeroed(in.max_slices, sizeof *in.slices);
  in.workspaces = ol_alloc_zeroed(context->threads, sizeof *in.workspaces);
  ol_status status = in.slices && in.workspaces ? read_windows(&in) : OL_NO_MEMORY;
  release_reader(&in);
  return status;
}

void ol_csv_table_release(ol_csv_table *table) {
  ol_rows_release(&table->rows);
  ol_csv_odd_release(&table->odd);
}
