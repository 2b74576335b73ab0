/* A header before each block holds its size. Large blocks are mapped, so that they grow without a
 * copy, use huge pages and go back to the system when freed. The byte count is striped by thread,
 * and summed only when a stripe has moved by a step. */
#define _GNU_SOURCE /* NOLINT: for mremap */
#include "base/memory.h"

#include <stdatomic.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#if defined(__linux__) && !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
#define MAPS_LARGE_BLOCKS 1
#endif

enum { STRIPES = 16, STEP_BITS = 16 };

typedef struct header {
  _Alignas(16) size_t bytes; /* this header included */
  atomic_size_t sharers;     /* owners besides the first */
} header;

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

#ifdef MAPS_LARGE_BLOCKS
enum { MAPPED_BYTES = 1 << 20, HUGE_PAGE = 2 << 20 };

static bool is_mapped(size_t bytes) {
  return bytes >= MAPPED_BYTES;
}

/* The kernel aligns a mapping to huge pages if its length is a multiple of them. */
static size_t mapped_length(size_t bytes) {
  return bytes < HUGE_PAGE ? bytes : (bytes + HUGE_PAGE - 1) & ~(size_t)(HUGE_PAGE - 1);
}

static header *advised(void *block, size_t bytes) {
  if (block == MAP_FAILED)
    return NULL;
  if (bytes >= HUGE_PAGE)
    (void)madvise(block, mapped_length(bytes), MADV_HUGEPAGE);
  return block;
}

static header *acquire(size_t bytes, bool zeroed) {
  if (!is_mapped(bytes))
    return zeroed ? calloc(1, bytes) : malloc(bytes);
  int flags = MAP_PRIVATE | MAP_ANONYMOUS;
  return advised(mmap(NULL, mapped_length(bytes), PROT_READ | PROT_WRITE, flags, -1, 0), bytes);
}

static void release(header *block) {
  if (is_mapped(block->bytes))
    (void)munmap(block, mapped_length(block->bytes));
  else
    free(block);
}

static header *reacquire(header *block, size_t bytes) {
  size_t before = block->bytes;
  if (is_mapped(before) && is_mapped(bytes))
    return advised(mremap(block, mapped_length(before), mapped_length(bytes), MREMAP_MAYMOVE),
                   bytes);
  if (!is_mapped(before) && !is_mapped(bytes))
    return realloc(block, bytes);
  header *moved = acquire(bytes, false);
  if (moved) {
    memcpy(moved, block, OL_MIN(before, bytes));
    release(block);
  }
  return moved;
}
#else
static header *acquire(size_t bytes, bool zeroed) {
  return zeroed ? calloc(1, bytes) : malloc(bytes);
}

static void release(header *block) {
  free(block);
}

static header *reacquire(header *block, size_t bytes) {
  return realloc(block, bytes);
}
#endif

static bool block_bytes(size_t count, size_t size, size_t *bytes) {
  if (__builtin_mul_overflow(count, size, bytes) || *bytes > SIZE_MAX / 4)
    return false;
  *bytes += sizeof(header);
  return true;
}

static void *allocate(size_t count, size_t size, bool zeroed) {
  size_t bytes = 0;
  if (!block_bytes(count, size, &bytes) || !charge(bytes))
    return NULL;
  header *block = acquire(bytes, zeroed);
  if (!block) {
    refund(bytes);
    return NULL;
  }
  block->bytes = bytes;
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
  ((header *)block - 1)->sharers++;
}

static void *resized_copy(header *old, size_t count, size_t size) {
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
  header *old = (header *)block - 1;
  if (old->sharers)
    return resized_copy(old, count, size);
  size_t before = old->bytes;
  size_t bytes = 0;
  if (!block_bytes(count, size, &bytes) || (bytes > before && !charge(bytes - before)))
    return NULL;
  header *moved = reacquire(old, bytes);
  refund(OL_MAX(bytes, before) - (moved ? bytes : before));
  if (!moved)
    return NULL;
  moved->bytes = bytes;
  return moved + 1;
}

void ol_free(void *block) {
  if (!block)
    return;
  header *old = (header *)block - 1;
  if (old->sharers && atomic_fetch_sub(&old->sharers, 1) > 0)
    return;
  refund(old->bytes);
  release(old);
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

bool ol_memory_limit_was_hit(void) {
  return atomic_exchange(&limit_hit, false);
}

size_t ol_memory_fail_at(size_t nth) {
  return atomic_exchange(&countdown, nth);
}
