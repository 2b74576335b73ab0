#include "store/estimate.h"

#include <stdlib.h>

enum { SAMPLE = 512 };

typedef struct sample {
  ol_value *columns; /* SAMPLE words for each */
  size_t count;
  size_t stride; /* one row is taken from each stretch of this many */
  size_t skip;   /* rows until the next one to take */
} sample;

static size_t jitter(const sample *taken, size_t stretch) {
  return ol_hash_end(ol_hash_step(1, stretch)) % taken->stride;
}

static ol_status take(void *argument, const ol_layout *layout, const ol_span *span) {
  sample *taken = argument;
  for (; taken->skip < span->count && taken->count < SAMPLE; taken->count++) {
    ol_value row[OL_MAX_ARITY];
    ol_span_row(layout, span, taken->skip, row);
    for (size_t c = 0; c < ol_layout_width(layout); c++)
      taken->columns[c * SAMPLE + taken->count] = row[c];
    taken->skip += taken->stride - jitter(taken, taken->count) + jitter(taken, taken->count + 1);
  }
  taken->skip -= OL_MIN(taken->skip, span->count);
  return OL_OK;
}

static int compare_words(const void *a, const void *b) {
  return (*(const ol_value *)a > *(const ol_value *)b) -
         (*(const ol_value *)a < *(const ol_value *)b);
}

/* Chao's estimate: values seen once, against those seen twice, tell how many were missed. */
static size_t estimate(ol_value *values, size_t count, size_t rows) {
  qsort(values, count, sizeof *values, compare_words);
  size_t seen = 0;
  size_t once = 0;
  size_t twice = 0;
  for (size_t start = 0, end = 0; start < count; start = end, seen++) {
    while (end < count && values[end] == values[start])
      end++;
    once += end - start == 1;
    twice += end - start == 2;
  }
  if (count == rows)
    return seen;
  size_t range = (size_t)(values[count - 1] - values[0]) + 1;
  size_t guess = once == count ? rows : seen + once * once / (2 * twice + 1);
  return OL_MIN(OL_MIN(guess, rows), range);
}

ol_status ol_estimate_distinct(ol_context *context, const ol_relation *relation, size_t *distinct) {
  sample taken = {.columns = ol_alloc((size_t)relation->width * SAMPLE, sizeof(ol_value)),
                  .stride = relation->size / SAMPLE + 1};
  if (!taken.columns)
    return OL_NO_MEMORY;
  ol_source source;
  ol_relation_source(relation, &source);
  ol_status status = ol_source_visit(context, &source, take, &taken);
  for (size_t c = 0; c < relation->width; c++)
    distinct[c] =
        taken.count ? estimate(taken.columns + c * SAMPLE, taken.count, relation->size) : 0;
  ol_free(taken.columns);
  for (const ol_index *index = relation->indexes; index; index = index->next)
    for (size_t k = 0; k < index->layout.key_width; k++) {
      size_t *guess = &distinct[index->layout.columns[k]];
      *guess = index->layout.key_width == 1 ? index->groups : OL_MIN(*guess, index->groups);
    }
  return status;
}
