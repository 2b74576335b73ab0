#include "store/index.h"

const ol_group ol_no_group = {0};

ol_index *ol_index_new(const ol_layout *layout) {
  ol_index *index = ol_alloc_zeroed(1, sizeof *index);
  if (!index)
    return NULL;
  index->layout = *layout;
  index->slot_bytes = sizeof(ol_group) + (size_t)(layout->key_width + 1) / 2 * 2 * sizeof(ol_value);
  if (layout->key_width > 0)
    return index;
  index->span = 1;
  index->dense = ol_alloc_zeroed(1, sizeof(ol_group));
  if (index->dense)
    return index;
  ol_free(index);
  return NULL;
}

/* A small block goes with its pool. */
static void free_group(ol_group *group) {
  if (ol_group_is_large(group))
    ol_group_clear(&(ol_pool){0}, group);
}

static void free_tables(ol_index *index) {
  for (ol_shard *shard = index->shards; shard < index->shards + OL_SHARDS; shard++) {
    ol_free(shard->slots);
    shard->slots = NULL;
    shard->capacity = 0;
  }
}

void ol_index_free(ol_index *index) {
  if (!index)
    return;
  size_t large_blocks = 0;
  for (ol_shard *shard = index->shards; shard < index->shards + OL_SHARDS; shard++) {
    large_blocks += shard->pool.large_blocks;
    for (size_t i = 0; shard->pool.large_blocks && i < shard->capacity; i++)
      free_group(ol_shard_slot(index, shard, i));
    if (shard->pool.chunks)
      ol_pool_free(&shard->pool);
  }
  for (size_t i = ol_dense_start(index), end = ol_dense_end(index); large_blocks && i < end; i++)
    free_group(&index->dense[i]);
  free_tables(index);
  ol_free(index->dense);
  ol_free(index);
}

static void place(const ol_index *index, ol_shard *shard, const ol_value *key,
                  const ol_group *group) {
  size_t width = index->layout.key_width;
  ol_group *slot = ol_shard_probe(index, shard, key, width, ol_hash_words(key, width));
  *slot = *group;
  ol_copy_words(ol_slot_key(slot), key, width);
}

ol_status ol_index_grow_shard(ol_index *index, ol_shard *shard) {
  ol_shard old = *shard;
  size_t capacity = ol_power_of_two(2 * (shard->groups + 1));
  char *slots = ol_alloc_zeroed(capacity, index->slot_bytes);
  if (!slots)
    return OL_NO_MEMORY;
  shard->slots = slots;
  shard->capacity = capacity;
  for (size_t i = 0; i < old.capacity; i++) {
    const ol_group *group = ol_shard_slot(index, &old, i);
    if (group->count)
      place(index, shard, ol_slot_key(group), group);
  }
  ol_free(old.slots);
  return OL_OK;
}

static ol_status make_hashed(ol_index *index) {
  for (ol_shard *shard = index->shards; shard < index->shards + OL_SHARDS; shard++)
    if (shard->groups && ol_index_grow_shard(index, shard) != OL_OK) {
      free_tables(index);
      return OL_NO_MEMORY;
    }
  for (size_t i = ol_dense_start(index), end = ol_dense_end(index); i < end; i++) {
    ol_value key = index->base + (ol_value)i;
    if (index->dense[i].count)
      place(index, &index->shards[ol_key_shard(&key, 1)], &key, &index->dense[i]);
  }
  ol_free(index->dense);
  index->dense = NULL;
  index->span = 0;
  return OL_OK;
}

static ol_status make_dense(ol_index *index, ol_value low, ol_value high) {
  size_t span = (size_t)(high - low) + 1;
  ol_group *dense = ol_alloc_zeroed(span, sizeof *dense);
  if (!dense)
    return OL_NO_MEMORY;
  if (index->dense && index->groups)
    memcpy(dense + (index->low - low), index->dense + (index->low - index->base),
           ((size_t)(index->high - index->low) + 1) * sizeof *dense);
  for (ol_shard *shard = index->shards; shard < index->shards + OL_SHARDS; shard++)
    for (size_t i = 0; i < shard->capacity; i++) {
      const ol_group *group = ol_shard_slot(index, shard, i);
      if (group->count)
        dense[*ol_slot_key(group) - low] = *group;
    }
  free_tables(index);
  ol_free(index->dense);
  index->dense = dense;
  index->base = low;
  index->span = span;
  return OL_OK;
}

/* A dense directory that overflows gets a margin on that side, so that keys that rise or fall
 * steadily cost a constant each. */
static ol_status widen_dense(ol_index *index, ol_value low, ol_value high) {
  ol_value margin = (high - low) / 2;
  ol_value last = index->base + (ol_value)(index->span - 1);
  if (!index->groups)
    return make_dense(index, low, high);
  high += OL_MIN(OL_NO_VALUE - 1 - high, high > last ? margin : OL_MIN(margin, last - high));
  if (low < index->base)
    return make_dense(index, low - OL_MIN(low, margin), high);
  size_t span = (size_t)(high - index->base) + 1;
  if (low - index->base > margin)
    return make_dense(index, low, high);
  ol_group *dense = ol_grow_zeroed(index->dense, index->span, span, sizeof *dense);
  if (!dense)
    return OL_NO_MEMORY;
  index->dense = dense;
  index->span = span;
  return OL_OK;
}

ol_status ol_index_prepare(ol_index *index, ol_value low, ol_value high, size_t keys) {
  enum { FREE_SLOTS = 16 };
  if (index->layout.key_width != 1)
    return OL_OK;
  if (index->groups) {
    low = OL_MIN(low, index->low);
    high = OL_MAX(high, index->high);
  }
  if (!index->dense || low < index->base || high - index->base >= index->span) {
    size_t slack = (high - low) / (index->groups + keys + FREE_SLOTS);
    if (index->dense)
      OL_TRY(slack < ol_tuning.dense_slack ? widen_dense(index, low, high) : make_hashed(index));
    else if (2 * slack + 1 < ol_tuning.dense_slack)
      OL_TRY(make_dense(index, low, high));
  }
  index->low = low;
  index->high = high;
  return OL_OK;
}

void ol_index_drop(ol_index *index, const ol_value *key, ol_group *group) {
  size_t key_width = index->layout.key_width;
  ol_shard *shard = &index->shards[ol_key_shard(key, key_width)];
  ol_group_clear(&shard->pool, group);
  shard->groups--;
  index->groups--;
  if (index->dense)
    return;
  size_t mask = shard->capacity - 1;
  size_t hole = (size_t)((char *)group - shard->slots) / index->slot_bytes;
  for (size_t i = (hole + 1) & mask; ol_shard_slot(index, shard, i)->count; i = (i + 1) & mask) {
    ol_group *slot = ol_shard_slot(index, shard, i);
    if (((i - ol_hash_words(ol_slot_key(slot), key_width)) & mask) >= ((i - hole) & mask)) {
      memcpy(ol_shard_slot(index, shard, hole), slot, index->slot_bytes);
      *slot = ol_no_group;
      hole = i;
    }
  }
}
