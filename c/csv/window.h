/* The part of a file that is in memory. It is read, never mapped, so memory stays small and a file
 * that shrinks just ends early. */
#ifndef OL_CSV_WINDOW_H
#define OL_CSV_WINDOW_H

#include "base/parallel.h"
#include "csv/split.h"

typedef struct ol_csv_source {
  /* Gives fewer than `size` bytes only at the end. */
  ol_status (*read)(void *self, uint64_t offset, char *buffer, size_t size, size_t *got);
  void *self;
  bool random_access; /* any thread may read at any offset; otherwise worker 0 reads in order */
} ol_csv_source;

/* Start with the source and the dialect, and zero for the rest. The cursor covers the whole lines
 * that have not been taken, and counts the lines from the start of the file. */
typedef struct ol_csv_window {
  const ol_csv_source *source;
  const ol_csv_dialect *dialect;
  ol_csv_cursor cursor;
  char *buffer;
  size_t capacity;
  size_t size;
  uint64_t offset; /* in the source, of the next byte to read */
  bool is_last;
} ol_csv_window;

/* Drops the text before the cursor, and reads about `bytes` more. A last line gets a line end. */
ol_status ol_csv_advance(ol_context *context, ol_csv_window *window, size_t bytes,
                         ol_csv_fault *fault);

/* Moves the cursor on, as far as the window allows, until it has passed `lines` lines in all. */
void ol_csv_skip_lines(ol_csv_window *window, size_t lines);

/* The line ends from the cursor to `at`, added to the cursor's count. */
size_t ol_csv_lines_before(const ol_csv_dialect *dialect, const ol_csv_cursor *cursor, size_t at);

/* Reads on to the first character of two or more bytes, and gives its line from 1, or 0. */
ol_status ol_csv_find_multibyte(ol_context *context, ol_csv_window *window, size_t *line,
                                ol_csv_fault *fault);

void ol_csv_window_release(ol_csv_window *window);

#endif
