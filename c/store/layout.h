/* How the columns of a relation are split between the key of a group and its rows. */
#ifndef OL_STORE_LAYOUT_H
#define OL_STORE_LAYOUT_H

#include "base/hash.h"
#include "store/rows.h"

typedef struct ol_layout {
  uint32_t key_width;
  uint32_t row_width;            /* at least 1 */
  uint8_t columns[OL_MAX_ARITY]; /* the key's, then the row's, each part in rising order */
} ol_layout;

/* `in_key` has a flag for each of the `width` columns; NULL leaves the key empty. */
static inline void ol_layout_init(ol_layout *layout, uint32_t width, const bool *in_key) {
  uint32_t next = 0;
  for (uint32_t column = 0; in_key && column < width; column++)
    if (in_key[column])
      layout->columns[next++] = (uint8_t)column;
  layout->key_width = next;
  layout->row_width = width - next;
  for (uint32_t column = 0; column < width; column++)
    if (!in_key || !in_key[column])
      layout->columns[next++] = (uint8_t)column;
}

/* The layout whose key is all columns but `member`. */
static inline void ol_layout_around(ol_layout *layout, uint32_t width, uint32_t member) {
  bool in_key[OL_MAX_ARITY] = {false};
  for (uint32_t column = 0; column < width; column++)
    in_key[column] = column != member;
  ol_layout_init(layout, width, in_key);
}

static inline uint32_t ol_layout_width(const ol_layout *layout) {
  return layout->key_width + layout->row_width;
}

static inline bool ol_same_layout(const ol_layout *a, const ol_layout *b) {
  if (a->key_width != b->key_width)
    return false;
  for (uint32_t i = 0; i < a->key_width; i++)
    if (a->columns[i] != b->columns[i])
      return false;
  return true;
}

/* Keys are spread over shards, and one thread at a time changes a shard. */
enum { OL_SHARDS = 64 };

/* Neighbouring one-column keys share a shard, as their groups may share a cache line. */
static inline unsigned ol_hashed_shard(const ol_value *key, size_t key_width, uint64_t hash) {
  return key_width == 1 ? ((key[0] >> 3U) * 0x9E3779B1U) >> 26U : (unsigned)(hash >> 58U);
}

static inline unsigned ol_key_shard(const ol_value *key, size_t key_width) {
  return ol_hashed_shard(key, key_width, ol_hash_words(key, key_width));
}

/* Takes the lowest shard out of a mask of them, which is not 0. */
static inline unsigned ol_take_shard(uint64_t *mask) {
  unsigned shard = (unsigned)__builtin_ctzll(*mask);
  *mask &= *mask - 1;
  return shard;
}

#endif
