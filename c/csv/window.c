#include "csv/window.h"

#include "base/memory.h"
#include "csv/utf8.h"

#include <string.h>

enum { PIECE_BYTES = 1 << 18 };

typedef struct filling {
  const ol_csv_window *window;
  size_t bytes;
  atomic_size_t got; /* lowered to where the source ends */
} filling;

static ol_status fill_task(void *argument, size_t task, unsigned worker) {
  (void)worker;
  filling *job = argument;
  const ol_csv_window *window = job->window;
  size_t start = task * PIECE_BYTES;
  size_t size = OL_MIN(job->bytes - start, PIECE_BYTES);
  size_t got = 0;
  size_t end = atomic_load(&job->got);
  if (start >= end)
    return OL_OK;
  OL_TRY(window->source->read(window->source->self, window->offset + start,
                              window->buffer + window->size + start, size, &got));
  while (got < size && start + got < end &&
         !atomic_compare_exchange_weak(&job->got, &end, start + got))
    continue;
  return OL_OK;
}

static ol_status fill(ol_context *context, ol_csv_window *window, size_t bytes) {
  filling job = {window, bytes, bytes};
  size_t tasks = (bytes + PIECE_BYTES - 1) / PIECE_BYTES;
  if (window->source->random_access) {
    OL_TRY(ol_parallel(context, tasks, fill_task, &job));
  } else {
    for (size_t task = 0; task < tasks; task++) {
      OL_TRY(ol_poll(context, 0));
      OL_TRY(fill_task(&job, task, 0));
    }
  }
  size_t got = atomic_load(&job.got);
  window->size += got;
  window->offset += got;
  window->is_last = got < bytes;
  return OL_OK;
}

/* A CR at the very end may be half of a CRLF, so it ends no line yet. */
static size_t end_of_whole_lines(const ol_csv_window *window) {
  size_t end = window->size;
  for (; end > 0 && window->buffer[end - 1] != '\n'; end--)
    if (window->buffer[end - 1] == '\r' && end < window->size && !window->dialect->verbatim)
      break;
  return end;
}

/* The last line ends as the one before it does. */
static void end_last_line(ol_csv_window *window) {
  const char *text = window->buffer;
  size_t end = end_of_whole_lines(window);
  bool returns = end > 0 && (text[end - 1] == '\r' || (end > 1 && text[end - 2] == '\r'));
  if (returns && text[window->size - 1] != '\r')
    window->buffer[window->size++] = '\r';
  window->buffer[window->size++] = '\n';
}

ol_status ol_csv_advance(ol_context *context, ol_csv_window *window, size_t bytes,
                         ol_csv_fault *fault) {
  size_t kept = window->size - window->cursor.at;
  if (kept >= OL_CSV_MAX_RECORD) {
    *fault = (ol_csv_fault){.kind = OL_CSV_LONG_RECORD, .line = window->cursor.lines + 1};
    return OL_BAD_INPUT;
  }
  if (kept > 0)
    memmove(window->buffer, window->buffer + window->cursor.at, kept);
  window->size = kept;
  window->cursor.at = 0;
  bytes = OL_MAX(bytes, OL_MIN(kept, OL_CSV_MAX_RECORD - kept));
  OL_TRY(ol_reserve(&window->buffer, &window->capacity, kept + bytes + 2 + OL_CSV_PADDING, 1));
  OL_TRY(fill(context, window, bytes));
  if (window->is_last && window->size > 0 && window->buffer[window->size - 1] != '\n')
    end_last_line(window);
  memset(window->buffer + window->size, 0, OL_CSV_PADDING);
  window->cursor.text = window->buffer;
  window->cursor.end = end_of_whole_lines(window);
  return OL_OK;
}

void ol_csv_skip_lines(ol_csv_window *window, size_t lines) {
  ol_csv_cursor *cursor = &window->cursor;
  for (; cursor->lines < lines && cursor->at < cursor->end; cursor->lines++)
    cursor->at = ol_csv_next_line(window->dialect, cursor->text, cursor->at, cursor->end);
}

size_t ol_csv_lines_before(const ol_csv_dialect *dialect, const ol_csv_cursor *cursor, size_t at) {
  size_t lines = cursor->lines;
  for (size_t next = cursor->at; next < at; lines += next <= at)
    next = ol_csv_next_line(dialect, cursor->text, next, cursor->end);
  return lines;
}

ol_status ol_csv_find_multibyte(ol_context *context, ol_csv_window *window, size_t *line,
                                ol_csv_fault *fault) {
  ol_csv_cursor *cursor = &window->cursor;
  for (*line = 0; *line == 0 && !window->is_last; cursor->at = cursor->end) {
    OL_TRY(ol_csv_advance(context, window, PIECE_BYTES, fault));
    size_t at = ol_csv_first_multibyte(cursor->text, cursor->end);
    cursor->lines = ol_csv_lines_before(window->dialect, cursor, at);
    if (at < cursor->end)
      *line = cursor->lines + 1;
  }
  return OL_OK;
}

void ol_csv_window_release(ol_csv_window *window) {
  ol_free(window->buffer);
  window->buffer = NULL;
}
