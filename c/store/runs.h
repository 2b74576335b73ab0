/* Rows in transit, already split by shard: candidates on their way into an index, or the rows
 * that a merge found new. A run is a key, a count, and that many rows. A key may have many runs.
 *
 * A run of candidates may be lent: its count has the bit OL_LENT, and the address of its rows
 * follows. */
#ifndef OL_STORE_RUNS_H
#define OL_STORE_RUNS_H

#include "base/words.h"
#include "store/layout.h"

#define OL_LENT 0x80000000U
enum { OL_ADDRESS_WORDS = sizeof(uintptr_t) / sizeof(ol_value) };

typedef struct ol_lane {
  ol_words words;
  size_t last; /* where the last run starts */
} ol_lane;

/* All zeros is empty. */
typedef struct ol_runs {
  uint64_t used; /* the shards that have runs */
  size_t runs;
  size_t rows;
  size_t words;       /* of candidates */
  ol_value low, high; /* bounds of one-column keys */
  ol_lane lanes[OL_SHARDS];
} ol_runs;

static inline size_t ol_run_count(const ol_value *run, size_t key_width) {
  return run[key_width] & ~OL_LENT;
}

static inline const ol_value *ol_run_rows(const ol_value *run, size_t key_width) {
  const ol_value *rows = run + key_width + 1;
  if (run[key_width] & OL_LENT)
    memcpy((void *)&rows, run + key_width + 1, sizeof(uintptr_t));
  return rows;
}

static inline const ol_value *ol_run_next(const ol_value *run, size_t key_width, size_t row_width) {
  return run + key_width + 1 +
         (run[key_width] & OL_LENT ? OL_ADDRESS_WORDS : run[key_width] * row_width);
}

/* Starts a run at the end of a lane, and returns the `words` after its count; or NULL. */
OL_SPECIALISED ol_value *ol_lane_open(ol_lane *lane, const ol_value *key, size_t key_width,
                                      size_t count, size_t words) {
  ol_value *run = ol_words_extend(&lane->words, key_width + 1 + words);
  if (!run)
    return NULL;
  lane->last = (size_t)(run - lane->words.items);
  ol_copy_words(run, key, key_width);
  run[key_width] = (ol_value)count;
  return run + key_width + 1;
}

OL_SPECIALISED ol_value *ol_runs_open(ol_runs *runs, unsigned shard, const ol_value *key,
                                      size_t key_width, size_t count, size_t words) {
  ol_value *rows = ol_lane_open(&runs->lanes[shard], key, key_width, count, words);
  if (!rows)
    return NULL;
  if (key_width == 1) {
    runs->low = runs->used ? OL_MIN(runs->low, key[0]) : key[0];
    runs->high = runs->used ? OL_MAX(runs->high, key[0]) : key[0];
  }
  runs->used |= (uint64_t)1 << shard;
  runs->runs++;
  runs->rows += count & ~OL_LENT;
  runs->words += key_width + 1 + words;
  return rows;
}

/* Adds `count` rows under `key`, to the last run if that has the key, and returns their words for
 * the caller to fill; or NULL. */
OL_SPECIALISED ol_value *ol_runs_extend(ol_runs *runs, const ol_value *key, size_t key_width,
                                        size_t count, size_t row_width) {
  unsigned shard = ol_key_shard(key, key_width);
  ol_lane *lane = &runs->lanes[shard];
  if (lane->words.size == 0 || !ol_same_words(lane->words.items + lane->last, key, key_width) ||
      lane->words.items[lane->last + key_width] + count >= OL_LENT)
    return ol_runs_open(runs, shard, key, key_width, count, count * row_width);
  ol_value *rows = ol_words_extend(&lane->words, count * row_width);
  if (rows) {
    lane->words.items[lane->last + key_width] += (ol_value)count;
    runs->rows += count;
    runs->words += count * row_width;
  }
  return rows;
}

/* Adds rows that stay where they are until the runs are merged. */
static inline ol_status ol_runs_lend(ol_runs *runs, const ol_value *key, size_t key_width,
                                     const ol_value *rows, size_t count) {
  ol_value *address = ol_runs_open(runs, ol_key_shard(key, key_width), key, key_width,
                                   count | OL_LENT, OL_ADDRESS_WORDS);
  if (address)
    memcpy(address, (const void *)&rows, sizeof(uintptr_t));
  return address ? OL_OK : OL_NO_MEMORY;
}

/* Small lanes keep their memory. Under skew every lane is the long one at some time. */
static inline void ol_runs_clear(ol_runs *runs) {
  enum { KEPT_WORDS = 1 << 12 };
  while (runs->used) {
    ol_words *words = &runs->lanes[ol_take_shard(&runs->used)].words;
    if (words->capacity > KEPT_WORDS)
      ol_words_free(words);
    words->size = 0;
  }
  runs->runs = runs->rows = runs->words = 0;
}

void ol_runs_free(ol_runs *runs);

/* Moves all runs of `from` to `to`. */
ol_status ol_runs_move(ol_runs *to, ol_runs *from);

/* Adds `count` rows that are given as one array for each column of the relation. */
ol_status ol_runs_add_columns(ol_runs *runs, const ol_layout *layout,
                              const ol_value *const *columns, size_t count);

#endif
