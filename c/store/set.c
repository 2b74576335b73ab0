#include "store/set.h"

#include "base/hash.h"
#include "base/tuning.h"
#include "base/words.h"

static void widen(const ol_value *values, size_t count, ol_value *low, ol_value *high) {
  ol_value least = *low;
  ol_value most = *high;
  for (size_t i = 0; i < count; i++) {
    least = OL_MIN(least, values[i]);
    most = OL_MAX(most, values[i]);
  }
  *low = least;
  *high = most;
}

static ol_set *new_bitmap(const ol_value *members, size_t count, ol_value low, ol_value high) {
  size_t words = (size_t)(high - low) / 32 + 1;
  ol_set *set = ol_alloc_zeroed(1, sizeof *set + words * sizeof(uint32_t));
  if (!set)
    return NULL;
  set->base = low;
  set->bits = high - low + 1;
  for (size_t i = 0; i < count; i++)
    set->words[(members[i] - low) / 32] |= 1U << ((members[i] - low) % 32);
  return set;
}

static ol_set *new_table(const ol_value *members, size_t count, size_t wanted) {
  size_t slots = ol_power_of_two(2 * wanted + 2);
  ol_set *set = slots > UINT32_MAX ? NULL : ol_alloc(1, sizeof *set + slots * sizeof(uint32_t));
  if (!set)
    return NULL;
  *set = (ol_set){.shift = 32U - (uint32_t)__builtin_ctzll(slots),
                  .room = (uint32_t)(slots / 2 - count)};
  memset(set->words, 0xFF, slots * sizeof(uint32_t));
  for (size_t i = 0; i < count; i++)
    set->words[ol_set_slot(set, members[i])] = members[i];
  return set;
}

ol_set *ol_set_new(const ol_value *members, size_t count, const ol_value *coming,
                   size_t coming_count) {
  ol_value low = OL_NO_VALUE;
  ol_value high = 0;
  widen(members, count, &low, &high);
  widen(coming, coming_count, &low, &high);
  size_t range = (size_t)(high - low) + 1;
  size_t wanted = count + OL_MIN(coming_count, count + 1);
  if (low > high || range > INT32_MAX || range / (wanted + 1) >= ol_tuning.bitmap_slack)
    return new_table(members, count, coming_count ? wanted + count / 2 : count);
  /* A margin keeps a group that spreads steadily from building a bitmap for each new member. */
  ol_value margin = coming_count ? (ol_value)(range / 4) : 0;
  return new_bitmap(members, count, low - OL_MIN(low, margin),
                    high + OL_MIN(OL_NO_VALUE - high, margin));
}

/* Most candidates are members. A pass that only reads drops those, with no wait on a store. */
static size_t add_to_bitmap(ol_set *set, const ol_value *candidates, size_t count, ol_value *fresh,
                            size_t *fresh_count) {
  uint32_t *words = set->words;
  ol_value base = set->base;
  uint32_t bits = set->bits;
  size_t end = *fresh_count;
  size_t taken = 0;
  for (; taken < count && candidates[taken] - base < bits; taken++) {
    uint32_t bit = candidates[taken] - base;
    fresh[end] = bit;
    end += ~words[bit / 32] >> (bit % 32) & 1U;
  }
  size_t found = *fresh_count;
  for (size_t i = found; i < end; i++) {
    uint32_t bit = fresh[i];
    uint32_t word = words[bit / 32];
    words[bit / 32] = word | 1U << (bit % 32);
    fresh[found] = bit + base;
    found += ~word >> (bit % 32) & 1U;
  }
  *fresh_count = found;
  return taken;
}

size_t ol_set_add(ol_set *set, const ol_value *candidates, size_t count, ol_value *fresh,
                  size_t *fresh_count) {
  if (set->bits)
    return add_to_bitmap(set, candidates, count, fresh, fresh_count);
  size_t i = 0;
  for (; i < count && set->room > 0; i++) {
    uint32_t slot = ol_set_slot(set, candidates[i]);
    if (set->words[slot] == OL_NO_VALUE) {
      set->words[slot] = fresh[(*fresh_count)++] = candidates[i];
      set->room--;
    }
  }
  return i;
}

void ol_set_remove(ol_set *set, ol_value member) {
  if (set->bits) {
    set->words[(member - set->base) / 32] &= ~(1U << ((member - set->base) % 32));
    return;
  }
  uint32_t mask = UINT32_MAX >> set->shift;
  uint32_t hole = ol_set_slot(set, member);
  for (uint32_t i = (hole + 1) & mask; set->words[i] != OL_NO_VALUE; i = (i + 1) & mask)
    if (((i - ol_set_home(set, set->words[i])) & mask) >= ((i - hole) & mask)) {
      set->words[hole] = set->words[i];
      hole = i;
    }
  set->words[hole] = OL_NO_VALUE;
  set->room++;
}

size_t ol_set_filter(const ol_set *set, const ol_value *candidates, size_t count, ol_value *kept) {
  size_t found = 0;
  for (size_t i = 0; i < count; i++) {
    ol_value candidate = candidates[i];
    kept[found] = candidate;
    found += ol_set_has(set, candidate);
  }
  return found;
}
