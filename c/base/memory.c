/* The byte count is striped by thread, and summed only when a stripe has moved by a step. */
#include "base/memory.h"

#include "base/heap.h"

#include <string.h>

enum { STRIPES = 16, STEP_BITS = 16 };

static struct {
  _Alignas(64) atomic_size_t bytes; /* modulo 2^64: a thread may free what another allocated */
} stripes[STRIPES];

static atomic_size_t limit = SIZE_MAX;
static atomic_bool limit_hit;
static atomic_size_t countdown;

static atomic_size_t *own_stripe(void) {
  static atomic_uint threads_seen;
  static _Thread_local atomic_size_t *stripe;
  if (!stripe)
    stripe = &stripes[atomic_fetch_add(&threads_seen, 1) % STRIPES].bytes;
  return stripe;
}

static void refund(size_t bytes) {
  atomic_fetch_sub_explicit(own_stripe(), bytes, memory_order_relaxed);
}

static bool charge(size_t bytes) {
  if (atomic_load_explicit(&countdown, memory_order_relaxed) &&
      atomic_fetch_sub(&countdown, 1) == 1)
    return false;
  size_t before = atomic_fetch_add_explicit(own_stripe(), bytes, memory_order_relaxed);
  if ((before ^ (before + bytes)) >> STEP_BITS == 0 || ol_memory_used() <= limit)
    return true;
  refund(bytes);
  limit_hit = true;
  return false;
}

static bool block_bytes(size_t count, size_t size, size_t *bytes) {
  if (__builtin_mul_overflow(count, size, bytes) || *bytes > SIZE_MAX / 4)
    return false;
  *bytes = ol_heap_size(*bytes + sizeof(ol_header));
  return true;
}

static void *allocate(size_t count, size_t size, bool zeroed) {
  size_t bytes = 0;
  if (!block_bytes(count, size, &bytes) || !charge(bytes))
    return NULL;
  ol_header *block = ol_heap_take(bytes, zeroed);
  if (!block) {
    refund(bytes);
    return NULL;
  }
  atomic_init(&block->sharers, 0);
  return block + 1;
}

void *ol_alloc(size_t count, size_t size) {
  return allocate(count, size, false);
}

void *ol_alloc_zeroed(size_t count, size_t size) {
  return allocate(count, size, true);
}

void ol_share(void *block) {
  ((ol_header *)block - 1)->sharers++;
}

static void *resized_copy(ol_header *old, size_t count, size_t size) {
  void *copy = ol_alloc(count, size);
  if (copy) {
    memcpy(copy, old + 1, OL_MIN(old->bytes - sizeof *old, count * size));
    ol_free(old + 1);
  }
  return copy;
}

void *ol_resize(void *block, size_t count, size_t size) {
  if (!block)
    return ol_alloc(count, size);
  ol_header *old = (ol_header *)block - 1;
  if (old->sharers)
    return resized_copy(old, count, size);
  size_t before = old->bytes;
  size_t bytes = 0;
  if (!block_bytes(count, size, &bytes) || (bytes > before && !charge(bytes - before)))
    return NULL;
  ol_header *moved = ol_heap_resize(old, bytes);
  refund(OL_MAX(bytes, before) - (moved ? bytes : before));
  if (!moved)
    return NULL;
  atomic_init(&moved->sharers, 0);
  return moved + 1;
}

void *ol_grow_zeroed(void *block, size_t count, size_t grown, size_t size) {
  size_t before = ((ol_header *)block - 1)->bytes;
  char *moved = ol_resize(block, grown, size);
  if (moved) {
    size_t zeros = ol_heap_zeros_from(before, ((ol_header *)(void *)moved - 1)->bytes);
    memset(moved + count * size, 0, zeros - sizeof(ol_header) - count * size);
  }
  return moved;
}

void ol_free(void *block) {
  if (!block)
    return;
  ol_header *old = (ol_header *)block - 1;
  if (old->sharers && atomic_fetch_sub(&old->sharers, 1) > 0)
    return;
  refund(old->bytes);
  ol_heap_give(old);
}

ol_status ol_reserve(void *array, size_t *capacity, size_t needed, size_t size) {
  if (needed <= *capacity)
    return OL_OK;
  size_t grown = OL_MAX(OL_MAX(needed, 2 * *capacity), 8);
  void *items = NULL;
  memcpy(&items, array, sizeof items);
  items = ol_resize(items, grown, size);
  if (!items)
    return OL_NO_MEMORY;
  memcpy(array, &items, sizeof items);
  *capacity = grown;
  return OL_OK;
}

size_t ol_memory_used(void) {
  size_t total = 0;
  for (size_t i = 0; i < STRIPES; i++)
    total += atomic_load_explicit(&stripes[i].bytes, memory_order_relaxed);
  return total > SIZE_MAX / 2 ? 0 : total; /* a sum taken during a free may dip below zero */
}

void ol_memory_set_limit(size_t bytes) {
  limit = bytes;
}

bool ol_memory_is_scarce(void) {
  return ol_memory_used() > limit / 2;
}

bool ol_memory_limit_was_hit(void) {
  return atomic_exchange(&limit_hit, false);
}

size_t ol_memory_fail_at(size_t nth) {
  return atomic_exchange(&countdown, nth);
}
