/* An index: all rows of a relation, grouped by a key.
 *
 * A directory leads from a key to its group. It is dense, an array over a range of keys, if there
 * is no key or the keys are single words that lie close together. Otherwise each shard has a hash
 * table with linear probing, whose slots hold a group and then its key. An empty group is a free
 * slot. */
#ifndef OL_STORE_INDEX_H
#define OL_STORE_INDEX_H

#include "store/group.h"
#include "store/layout.h"

typedef struct ol_shard {
  char *slots;
  size_t capacity; /* 0 or a power of two */
  size_t groups;
  ol_pool pool;
} ol_shard;

typedef struct ol_index {
  _Atomic(struct ol_index *) next; /* in its relation */
  size_t groups;
  size_t rows;
  ol_group *dense; /* the groups of the keys from `base` on, or NULL */
  ol_value base;
  size_t span;
  ol_value low, high; /* bounds of one-column keys, which a dense directory covers */
  size_t slot_bytes;
  ol_layout layout;
  ol_shard shards[OL_SHARDS];
} ol_index;

extern const ol_group ol_no_group;

ol_index *ol_index_new(const ol_layout *layout);
void ol_index_free(ol_index *index);

/* Readies the directory for up to `keys` new keys between `low` and `high`. One thread only. */
ol_status ol_index_prepare(ol_index *index, ol_value low, ol_value high, size_t keys);

ol_status ol_index_grow_shard(ol_index *index, ol_shard *shard);

/* Takes a group that has no rows left out of the directory. Other groups may move. */
void ol_index_drop(ol_index *index, const ol_value *key, ol_group *group);

static inline ol_group *ol_shard_slot(const ol_index *index, const ol_shard *shard, size_t slot) {
  return (ol_group *)(void *)(shard->slots + slot * index->slot_bytes);
}

static inline ol_value *ol_slot_key(const ol_group *slot) {
  return (ol_value *)(slot + 1);
}

/* The slot of `key`, or the free one where it belongs, in a shard that has slots. */
OL_SPECIALISED ol_group *ol_shard_probe(const ol_index *index, const ol_shard *shard,
                                        const ol_value *key, size_t key_width, uint64_t hash) {
  size_t mask = shard->capacity - 1;
  for (size_t i = hash & mask;; i = (i + 1) & mask) {
    ol_group *slot = ol_shard_slot(index, shard, i);
    if (!slot->count || ol_same_words(ol_slot_key(slot), key, key_width))
      return slot;
  }
}

static inline size_t ol_dense_slot(const ol_index *index, const ol_value *key, size_t key_width) {
  return key_width ? (ol_value)(key[0] - index->base) : 0;
}

/* The slots of a dense directory outside these are free, and may never have been touched. */
static inline size_t ol_dense_start(const ol_index *index) {
  return index->dense ? index->low - index->base : 0;
}

static inline size_t ol_dense_end(const ol_index *index) {
  return index->dense ? (size_t)(index->high - index->base) + 1 : 0;
}

/* The group of `key`; an empty one if there is none. */
OL_SPECIALISED const ol_group *ol_index_find(const ol_index *index, const ol_value *key,
                                             size_t key_width) {
  if (index->dense) {
    size_t slot = ol_dense_slot(index, key, key_width);
    return slot < index->span ? &index->dense[slot] : &ol_no_group;
  }
  uint64_t hash = ol_hash_words(key, key_width);
  const ol_shard *shard = &index->shards[ol_hashed_shard(key, key_width, hash)];
  return shard->capacity ? ol_shard_probe(index, shard, key, key_width, hash) : &ol_no_group;
}

/* Where ol_index_find will look first, for prefetching. */
OL_SPECIALISED const ol_group *ol_index_home(const ol_index *index, const ol_value *key,
                                             size_t key_width) {
  if (index->dense)
    return ol_index_find(index, key, key_width);
  uint64_t hash = ol_hash_words(key, key_width);
  const ol_shard *shard = &index->shards[ol_hashed_shard(key, key_width, hash)];
  return shard->capacity ? ol_shard_slot(index, shard, hash & (shard->capacity - 1)) : &ol_no_group;
}

/* The group of a prepared key in `shard`, or NULL for lack of memory. If it is empty, the caller
 * gives it rows and counts it in the shard before the next call. */
OL_SPECIALISED ol_group *ol_index_claim(ol_index *index, ol_shard *shard, const ol_value *key,
                                        size_t key_width) {
  if (index->dense)
    return &index->dense[ol_dense_slot(index, key, key_width)];
  if (3 * (shard->groups + 1) > 2 * shard->capacity && ol_index_grow_shard(index, shard) != OL_OK)
    return NULL;
  ol_group *slot = ol_shard_probe(index, shard, key, key_width, ol_hash_words(key, key_width));
  if (!slot->count)
    ol_copy_words(ol_slot_key(slot), key, key_width);
  return slot;
}

#endif
