/* A Prolog stream as a source of UTF-8 for the reader of data files. */
#ifndef OL_SWI_SOURCE_H
#define OL_SWI_SOURCE_H

#include "csv/window.h"
#include "swi/swi.h"

typedef struct ol_swi_source {
  ol_csv_source source; /* points back here, so the whole must not move */
  IOSTREAM *stream;
  int descriptor;
  int64_t start;
  atomic_int error; /* the errno of a failed read of the descriptor */
  bool is_windows;
  char held[4]; /* the bytes of a character that are still to be given, last first */
  size_t held_count;
} ol_swi_source;

/* `input` is input(Stream, Access), as io/csv.pl describes it. */
bool ol_swi_open_source(term_t input, ol_swi_source *source);

/* Raises the error of a read that failed, if one did. */
bool ol_swi_close_source(ol_swi_source *source);

#endif
