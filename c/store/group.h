/* A group: the rows of an index that share a key, without that key, side by side in the order of
 * their arrival. Up to two words lie in the group itself, more in a block: a small one from
 * a pool, or a large one of its own.
 *
 * The rows of a group of width 1 are its members. If its block is large, it may also have a set of
 * them. Any reader may build that set, and publishes it atomically; whoever changes the group keeps
 * the set in step or drops it. */
#ifndef OL_STORE_GROUP_H
#define OL_STORE_GROUP_H

#include "base/tuning.h"
#include "base/words.h"
#include "store/set.h"

typedef struct ol_large_block {
  _Atomic(ol_set *) set;
  ol_value rows[];
} ol_large_block;

/* All zeros is an empty group. */
typedef struct ol_group {
  uint32_t count;
  uint8_t size_class; /* of the block; 0: none */
  uint8_t rescans;    /* passes over all members for the sake of a few candidates */
  bool touched;       /* the merge under way has noted the group's earlier state */
  union {
    ol_value inside[2];
    ol_value *outside; /* the rows of the block */
  };
} ol_group;

enum { OL_POOLED_CLASSES = 5 };

/* Small blocks are cut from chunks, which are freed together. All zeros is an empty pool. */
typedef struct ol_pool {
  void *spare[OL_POOLED_CLASSES]; /* lists of freed blocks, linked through their first word */
  void *chunks;                   /* likewise */
  char *next;
  uint32_t left;
  uint32_t chunk_bytes;
  size_t large_blocks; /* of the groups that use this pool */
} ol_pool;

void ol_pool_free(ol_pool *pool);

static inline ol_value *ol_group_rows(const ol_group *group) {
  return group->size_class ? group->outside : (ol_value *)group->inside;
}

static inline bool ol_group_is_large(const ol_group *group) {
  return group->size_class > OL_POOLED_CLASSES;
}

static inline ol_large_block *ol_group_block(const ol_group *large) {
  return (ol_large_block *)(void *)((char *)large->outside - offsetof(ol_large_block, rows));
}

static inline ol_set *ol_group_set(const ol_group *group) {
  return ol_group_is_large(group)
             ? atomic_load_explicit(&ol_group_block(group)->set, memory_order_acquire)
             : NULL;
}

/* Room doubles from 2 words to 64, and then goes 96, 128, 192, 256, and so on. */
static inline size_t ol_class_words(unsigned size_class) {
  return size_class <= OL_POOLED_CLASSES
             ? (size_t)2 << size_class
             : (size_t)(3 + size_class % 2) << (5 + (size_class - OL_POOLED_CLASSES - 1) / 2);
}

/* Moves the rows to a block with room for `words`, which is more than they have. */
ol_status ol_group_grow(ol_pool *pool, ol_group *group, size_t words, size_t width);

/* Leaves the set alone. */
static inline ol_status ol_group_append(ol_pool *pool, ol_group *group, const ol_value *rows,
                                        size_t count, size_t width) {
  size_t total = group->count + count;
  if (total * width > ol_class_words(group->size_class))
    OL_TRY(ol_group_grow(pool, group, total * width, width));
  ol_copy_words(ol_group_rows(group) + group->count * width, rows, count * width);
  group->count = (uint32_t)total;
  return OL_OK;
}

/* Puts `set`, which may be NULL, in the place of the set of a large group. */
void ol_group_replace_set(ol_group *group, ol_set *set);

/* Frees the block and the set, and leaves the group empty. */
void ol_group_clear(ol_pool *pool, ol_group *group);

ol_status ol_group_build_set(const ol_group *group, const ol_set **set);

/* The group's set, built if need be; or NULL if the group is small enough to search. */
static inline ol_status ol_group_need_set(const ol_group *group, const ol_set **set) {
  *set = NULL;
  if (group->count <= ol_tuning.linear_rows || !ol_group_is_large(group))
    return OL_OK;
  *set = ol_group_set(group);
  return *set ? OL_OK : ol_group_build_set(group, set);
}

static inline ol_status ol_group_has(const ol_group *group, ol_value member, bool *found) {
  const ol_set *set = NULL;
  OL_TRY(ol_group_need_set(group, &set));
  *found = set ? ol_set_has(set, member) : ol_has_word(ol_group_rows(group), group->count, member);
  return OL_OK;
}

#endif
