/* Rows in transit, already split by shard: candidates on their way into an index, or the rows
 * that a merge found new. A run is a key, a count, and that many rows. A key may have many runs. */
#ifndef OL_STORE_RUNS_H
#define OL_STORE_RUNS_H

#include "base/words.h"
#include "store/layout.h"

typedef struct ol_lane {
  ol_words words;
  size_t last; /* where the last run starts */
} ol_lane;

/* All zeros is empty. */
typedef struct ol_runs {
  uint64_t used; /* the shards that have runs */
  size_t runs;
  size_t rows;
  ol_value low, high; /* bounds of one-column keys */
  ol_lane lanes[OL_SHARDS];
} ol_runs;

/* Adds `count` rows under `key`, to the last run if that has the key, and returns their words for
 * the caller to fill; or NULL. */
OL_SPECIALISED ol_value *ol_runs_extend(ol_runs *runs, const ol_value *key, size_t key_width,
                                        size_t count, size_t row_width) {
  unsigned shard = ol_key_shard(key, key_width);
  ol_lane *lane = &runs->lanes[shard];
  bool continues = lane->words.size > 0 &&
                   ol_same_words(lane->words.items + lane->last, key, key_width) &&
                   lane->words.items[lane->last + key_width] + count <= INT32_MAX;
  size_t head = continues ? 0 : key_width + 1;
  ol_value *words = ol_words_extend(&lane->words, head + count * row_width);
  if (!words)
    return NULL;
  runs->rows += count;
  if (continues) {
    lane->words.items[lane->last + key_width] += (ol_value)count;
    return words;
  }
  if (key_width == 1) {
    runs->low = runs->used ? OL_MIN(runs->low, key[0]) : key[0];
    runs->high = runs->used ? OL_MAX(runs->high, key[0]) : key[0];
  }
  runs->used |= (uint64_t)1 << shard;
  runs->runs++;
  lane->last = (size_t)(words - lane->words.items);
  ol_copy_words(words, key, key_width);
  words[key_width] = (ol_value)count;
  return words + head;
}

static inline size_t ol_runs_words(const ol_runs *runs, const ol_layout *layout) {
  return runs->runs * (layout->key_width + 1) + runs->rows * layout->row_width;
}

/* Keeps the memory, for the next rows. */
static inline void ol_runs_clear(ol_runs *runs) {
  while (runs->used)
    runs->lanes[ol_take_shard(&runs->used)].words.size = 0;
  runs->runs = runs->rows = 0;
}

void ol_runs_free(ol_runs *runs);

/* Moves all runs of `from` to `to`. */
ol_status ol_runs_move(ol_runs *to, ol_runs *from);

/* Adds `count` rows that are given as one array for each column of the relation. */
ol_status ol_runs_add_columns(ol_runs *runs, const ol_layout *layout,
                              const ol_value *const *columns, size_t count);

#endif
