/* The members of one large group, for tests in constant time: a bitmap where they lie close
 * together, else a hash table. A set never grows; its group builds a new one. */
#ifndef OL_STORE_SET_H
#define OL_STORE_SET_H

#include "value/value.h"

typedef struct ol_set {
  ol_value base;  /* bitmap: the member that bit 0 stands for */
  uint32_t bits;  /* bitmap: its length; 0 for a hash table */
  uint32_t shift; /* hash table: it has 2^(32 - shift) slots, free ones holding OL_NO_VALUE */
  uint32_t room;  /* hash table: how many more members it takes */
  uint32_t words[];
} ol_set;

/* A set of the distinct `members`, or NULL. It has room for at least the first of `coming`. */
ol_set *ol_set_new(const ol_value *members, size_t count, const ol_value *coming,
                   size_t coming_count);

/* Adds candidates from the front, until one does not fit, and returns how many it took. Those that
 * were new go to `fresh`, from `*fresh_count` on. */
size_t ol_set_add(ol_set *set, const ol_value *candidates, size_t count, ol_value *fresh,
                  size_t *fresh_count);

/* `member` is in the set. */
void ol_set_remove(ol_set *set, ol_value member);

/* Copies the candidates that are members to `kept`, which may be `candidates`, and counts them. */
size_t ol_set_filter(const ol_set *set, const ol_value *candidates, size_t count, ol_value *kept);

static inline uint32_t ol_set_home(const ol_set *set, ol_value member) {
  return (member * 0x9E3779B1U) >> set->shift;
}

/* In a hash table: the slot of `member`, or the free one where it belongs. */
static inline uint32_t ol_set_slot(const ol_set *set, ol_value member) {
  uint32_t slot = ol_set_home(set, member);
  while (set->words[slot] != member && set->words[slot] != OL_NO_VALUE)
    slot = (slot + 1) & (UINT32_MAX >> set->shift);
  return slot;
}

static inline bool ol_set_has(const ol_set *set, ol_value member) {
  if (!set->bits)
    return set->words[ol_set_slot(set, member)] == member;
  uint32_t bit = member - set->base;
  return bit < set->bits && (set->words[bit / 32] >> (bit % 32) & 1U);
}

#endif
