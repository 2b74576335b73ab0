/* Three ways to tell a new member. A few candidates are searched for. Many are checked against the
 * thread's scratch table, loaded with the group; that stays in cache and leaves no memory behind. A
 * group that is loaded too often for too little, or whose members collide there, gets a set. */
#include "store/members.h"

enum { FEW_CANDIDATES = 8, WORTH_A_PASS = 2, SET_AT_ONCE = 1 << 12 };

void ol_scratch_free(ol_scratch *scratch) {
  ol_free(scratch->slots);
  ol_words_free(&scratch->fresh);
  *scratch = (ol_scratch){0};
}

static ol_status add_by_search(ol_pool *pool, ol_group *group, const ol_value *candidates,
                               size_t count) {
  for (size_t i = 0; i < count; i++)
    if (!ol_has_word(ol_group_rows(group), group->count, candidates[i]))
      OL_TRY(ol_group_append(pool, group, &candidates[i], 1, 1));
  return OL_OK;
}

static ol_status next_stamp(ol_scratch *scratch) {
  if (!scratch->slots) {
    size_t slots = (size_t)1 << OL_MAX(OL_MIN(ol_tuning.scratch_bits, 20), 1);
    scratch->slots = ol_alloc_zeroed(slots, sizeof *scratch->slots);
    if (!scratch->slots)
      return OL_NO_MEMORY;
    scratch->mask = (uint32_t)slots - 1;
  }
  if (scratch->stamp++ == scratch->mask) {
    memset(scratch->slots, 0, ((size_t)scratch->mask + 1) * sizeof *scratch->slots);
    scratch->stamp = 1;
  }
  return OL_OK;
}

/* Collects the new candidates in scratch->fresh. False if two values met in one slot. */
static bool sift(ol_scratch *scratch, const ol_group *group, const ol_value *candidates,
                 size_t count, size_t *fresh_count) {
  uint32_t *slots = scratch->slots;
  uint32_t mask = scratch->mask;
  uint32_t stamp = scratch->stamp;
  const ol_value *members = ol_group_rows(group);
  for (size_t i = 0, end = group->count; i < end; i++)
    slots[members[i] & mask] = (members[i] & ~mask) | stamp;
  /* A member that another overwrote is missed only by a candidate that then meets the other. */
  ol_value *fresh = scratch->fresh.items;
  size_t found = 0;
  uint32_t clashes = 0;
  for (size_t i = 0; i < count; i++) {
    ol_value candidate = candidates[i];
    uint32_t mark = (candidate & ~mask) | stamp;
    uint32_t difference = slots[candidate & mask] ^ mark;
    slots[candidate & mask] = mark;
    bool unseen = (difference & mask) != 0;
    clashes |= unseen ? 0 : difference;
    fresh[found] = candidate;
    found += unseen;
  }
  *fresh_count = found;
  return clashes == 0;
}

static ol_status add_by_set(ol_scratch *scratch, ol_pool *pool, ol_group *group,
                            const ol_value *candidates, size_t count) {
  if (!ol_group_is_large(group))
    OL_TRY(ol_group_grow(pool, group, ol_class_words(OL_POOLED_CLASSES + 1), 1));
  for (ol_set *set = ol_group_set(group); count > 0; set = NULL) {
    if (!set) {
      set = ol_set_new(ol_group_rows(group), group->count, candidates, count);
      if (!set)
        return OL_NO_MEMORY;
      ol_group_replace_set(group, set);
    }
    size_t found = 0;
    size_t taken = ol_set_add(set, candidates, count, scratch->fresh.items, &found);
    ol_status status = ol_group_append(pool, group, scratch->fresh.items, found, 1);
    if (status != OL_OK) {
      ol_group_replace_set(group, NULL);
      return status;
    }
    candidates += taken;
    count -= taken;
  }
  return OL_OK;
}

static bool needs_set(ol_group *group, size_t count) {
  if (group->count <= ol_tuning.linear_rows)
    return false;
  if (count * WORTH_A_PASS >= group->count)
    return false;
  if (group->rescans < UINT8_MAX)
    group->rescans++;
  return group->rescans > ol_tuning.rescans || group->count >= SET_AT_ONCE;
}

ol_status ol_add_members(ol_scratch *scratch, ol_pool *pool, ol_group *group,
                         const ol_value *candidates, size_t count) {
  bool by_set = ol_group_set(group) || needs_set(group, count);
  if (!by_set && count <= OL_MIN(FEW_CANDIDATES, ol_tuning.linear_rows))
    return add_by_search(pool, group, candidates, count);
  if (count > scratch->fresh.capacity)
    OL_TRY(ol_reserve(&scratch->fresh.items, &scratch->fresh.capacity, count, sizeof(ol_value)));
  if (!by_set) {
    size_t found = 0;
    OL_TRY(next_stamp(scratch));
    if (sift(scratch, group, candidates, count, &found))
      return ol_group_append(pool, group, scratch->fresh.items, found, 1);
    for (; count > 0 && group->count <= ol_tuning.linear_rows; count--)
      OL_TRY(add_by_search(pool, group, candidates++, 1));
    if (count == 0)
      return OL_OK;
  }
  return add_by_set(scratch, pool, group, candidates, count);
}
