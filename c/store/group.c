#include "store/group.h"

enum { CHUNK_HEAD = 16, FIRST_CHUNK = 256, LAST_CHUNK = 64 << 10 };

static void push(void **list, void *item) {
  memcpy(item, list, sizeof *list);
  *list = item;
}

static void *pop(void **list) {
  void *item = *list;
  memcpy(list, item, sizeof *list);
  return item;
}

void ol_pool_free(ol_pool *pool) {
  while (pool->chunks)
    ol_free(pop(&pool->chunks));
  *pool = (ol_pool){0};
}

static ol_value *pooled_block(ol_pool *pool, unsigned size_class) {
  if (pool->spare[size_class - 1])
    return pop(&pool->spare[size_class - 1]);
  uint32_t bytes = (uint32_t)(ol_class_words(size_class) * sizeof(ol_value));
  if (pool->left < bytes) {
    uint32_t size = OL_MIN(OL_MAX(2 * pool->chunk_bytes, FIRST_CHUNK), LAST_CHUNK);
    char *chunk = ol_alloc(CHUNK_HEAD + size, 1);
    if (!chunk)
      return NULL;
    push(&pool->chunks, chunk);
    pool->next = chunk + CHUNK_HEAD;
    pool->left = pool->chunk_bytes = size;
  }
  pool->left -= bytes;
  pool->next += bytes;
  return (ol_value *)(void *)(pool->next - bytes);
}

static ol_value *large_block(ol_pool *pool, const ol_group *group, unsigned size_class) {
  ol_large_block *block = ol_resize(ol_group_is_large(group) ? ol_group_block(group) : NULL, 1,
                                    sizeof *block + ol_class_words(size_class) * sizeof(ol_value));
  if (block && !ol_group_is_large(group)) {
    atomic_init(&block->set, NULL);
    pool->large_blocks++;
  }
  return block ? block->rows : NULL;
}

static void release_block(ol_pool *pool, ol_group *group) {
  if (ol_group_is_large(group)) {
    ol_free(ol_group_block(group));
    pool->large_blocks--;
  } else if (group->size_class) {
    push(&pool->spare[group->size_class - 1], group->outside);
  }
}

ol_status ol_group_grow(ol_pool *pool, ol_group *group, size_t words, size_t width) {
  if (words > INT32_MAX)
    return OL_TOO_LARGE;
  unsigned size_class = group->size_class + 1U;
  while (ol_class_words(size_class) < words)
    size_class++;
  ol_value *rows = size_class <= OL_POOLED_CLASSES ? pooled_block(pool, size_class)
                                                   : large_block(pool, group, size_class);
  if (!rows)
    return OL_NO_MEMORY;
  if (!ol_group_is_large(group)) {
    ol_copy_words(rows, ol_group_rows(group), group->count * width);
    release_block(pool, group);
  }
  group->outside = rows;
  group->size_class = (uint8_t)size_class;
  return OL_OK;
}

void ol_group_replace_set(ol_group *group, ol_set *set) {
  ol_free(ol_group_set(group));
  atomic_store_explicit(&ol_group_block(group)->set, set, memory_order_release);
}

void ol_group_clear(ol_pool *pool, ol_group *group) {
  ol_free(ol_group_set(group));
  release_block(pool, group);
  *group = (ol_group){0};
}

ol_status ol_group_build_set(const ol_group *group, const ol_set **set) {
  ol_set *built = ol_set_new(group->outside, group->count, NULL, 0);
  if (!built)
    return OL_NO_MEMORY;
  ol_set *present = NULL;
  if (!atomic_compare_exchange_strong(&ol_group_block(group)->set, &present, built))
    ol_free(built);
  *set = present ? present : built;
  return OL_OK;
}
