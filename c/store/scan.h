/* Reading rows in bulk, wherever they lie. A source is cut into parts. Each thread has a scanner,
 * which takes part after part and hands them out as spans. */
#ifndef OL_STORE_SCAN_H
#define OL_STORE_SCAN_H

#include "store/index.h"
#include "store/runs.h"

/* Rows that share a key, in the layout of their source. */
typedef struct ol_span {
  const ol_value *key;
  const ol_value *rows;
  uint32_t count;
  ol_value own_key; /* what `key` points to if the source does not store it */
} ol_span;

typedef enum ol_source_kind {
  OL_FROM_ARRAY,
  OL_FROM_DENSE,
  OL_FROM_TABLES,
  OL_FROM_RUNS
} ol_source_kind;

typedef struct ol_source {
  ol_source_kind kind;
  const ol_layout *layout;
  size_t rows;
  const ol_value *key; /* of an array */
  union {
    const ol_value *array;
    const ol_index *index;
    const ol_runs *runs;
  };
  size_t parts;
  bool shared; /* by the scanners of several threads */
  atomic_size_t next_part;
} ol_source;

/* All zeros has not begun. */
typedef struct ol_scanner {
  size_t part;
  size_t position, end; /* within the part: rows, slots or words */
  uint32_t taken;       /* rows of the group or run at `position` */
} ol_scanner;

/* `rows` rows side by side that all have `key`. */
void ol_source_array(ol_source *source, const ol_layout *layout, const ol_value *key,
                     const ol_value *array, size_t rows);
void ol_source_index(ol_source *source, const ol_index *index);
void ol_source_runs(ol_source *source, const ol_layout *layout, const ol_runs *runs);

/* Cuts a source that no scanner has begun into enough parts for `threads`, who may then share it.
 */
void ol_source_split(ol_source *source, unsigned threads);

/* Fills up to `most_spans` spans of together up to `most_rows` rows, and counts them; 0 at the
 * end. Both bounds are above 0. */
size_t ol_scan(ol_source *source, ol_scanner *scanner, ol_span *spans, size_t most_spans,
               size_t most_rows);

static inline bool ol_scan_is_over(const ol_source *source, const ol_scanner *scanner) {
  return scanner->position >= scanner->end &&
         atomic_load_explicit(&source->next_part, memory_order_relaxed) >= source->parts;
}

/* Writes row `row` of a span to `whole`, in the relation's order of columns. */
static inline void ol_span_row(const ol_layout *layout, const ol_span *span, size_t row,
                               ol_value *whole) {
  for (size_t k = 0; k < layout->key_width; k++)
    whole[layout->columns[k]] = span->key[k];
  for (size_t c = 0; c < layout->row_width; c++)
    whole[layout->columns[layout->key_width + c]] = span->rows[row * layout->row_width + c];
}

/* Calls `visit` on each span of a source that no scanner has begun, on this thread. */
typedef ol_status (*ol_span_visitor)(void *argument, const ol_layout *layout, const ol_span *span);
struct ol_context;
ol_status ol_source_visit(struct ol_context *context, ol_source *source, ol_span_visitor visit,
                          void *argument);

#endif
