/* A heap on huge pages. Touching new memory is most of the cost of a short run: in a virtual
 * machine it took 3 ms for each megabyte of small pages, and under a third of that for huge ones,
 * which malloc does not ask for.
 *
 * A large block is a mapping of its own, so that it grows without a copy. The others are cut from
 * regions. Each region belongs to an arena, and each thread allocates from one arena. A free block
 * merges with its free neighbours, and waits in the arena's list for its size.
 *
 * Without huge pages, and under a sanitizer, malloc does the job. */
#define _GNU_SOURCE /* NOLINT: for mremap */
#include "base/heap.h"

#include "base/spinlock.h"
#include "base/status.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#if defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define SANITIZED 1
#endif
#endif

#if !defined(MADV_HUGEPAGE) || defined(SANITIZED) || defined(__SANITIZE_ADDRESS__) ||              \
    defined(__SANITIZE_THREAD__)

static ol_header *sized(ol_header *block, size_t bytes) {
  if (block)
    block->bytes = bytes;
  return block;
}

ol_header *ol_heap_take(size_t bytes, bool zeroed) {
  return sized(zeroed ? calloc(1, bytes) : malloc(bytes), bytes);
}

ol_header *ol_heap_resize(ol_header *block, size_t bytes) {
  return sized(realloc(block, bytes), bytes);
}

void ol_heap_give(ol_header *block) {
  free(block);
}

size_t ol_heap_zeros_from(size_t before, size_t bytes) {
  (void)before;
  return bytes;
}

#else

enum { HUGE_PAGE = 2 << 20, REGION = 16 << 20, ARENAS = 16, LISTS = 128, SMALLEST = 32 };

/* `neighbour` is the size of the block before, or 0, plus these flags. A block that is too small to
 * be in a list stays with the one before it as its slack. */
enum { IS_FREE = 1, HAS_SLACK = 2, FLAGS = 15 };

typedef struct free_block {
  ol_header header;
  struct free_block *next, *previous;
} free_block;

typedef struct arena {
  _Alignas(64) ol_spinlock lock;
  uint64_t filled[LISTS / 64]; /* the lists that have blocks */
  free_block *lists[LISTS];
  size_t empty_regions;
} arena;

/* Regions are aligned to their size. Blocks follow. */
typedef struct region {
  _Alignas(16) arena *owner;
} region;

#define REGION_ROOM (REGION - sizeof(region))

static arena arenas[ARENAS];

static arena *own_arena(void) {
  static atomic_uint threads_seen;
  static _Thread_local arena *own;
  if (!own)
    own = &arenas[atomic_fetch_add(&threads_seen, 1) % ARENAS];
  return own;
}

static region *region_of(const void *block) {
  return (region *)((uintptr_t)block & ~(uintptr_t)(REGION - 1));
}

static bool is_mapped(size_t bytes) {
  return bytes >= HUGE_PAGE;
}

/* The kernel aligns a mapping to huge pages if its length is a multiple of them. */
static size_t mapped_length(size_t bytes) {
  return (bytes + HUGE_PAGE - 1) & ~(size_t)(HUGE_PAGE - 1);
}

size_t ol_heap_zeros_from(size_t before, size_t bytes) {
  if (!is_mapped(bytes))
    return bytes;
  return is_mapped(before) ? OL_MIN(mapped_length(before), bytes) : before;
}

static char *advised(void *start, size_t length) {
  if (start == MAP_FAILED)
    return NULL;
  (void)madvise(start, length, MADV_HUGEPAGE);
  return start;
}

static char *map(size_t length) {
  return advised(mmap(NULL, length, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0),
                 length);
}

/* Four lists for each power of two. */
static unsigned list_of(size_t bytes) {
  unsigned power = 63U - (unsigned)__builtin_clzll(bytes);
  return 4 * power + (unsigned)(bytes >> (power - 2) & 3U);
}

/* NULL after the last block of a region. */
static ol_header *after(ol_header *block) {
  char *next = (char *)block + block->bytes + (block->neighbour & HAS_SLACK ? 16 : 0);
  return next == (char *)(region_of(block) + 1) + REGION_ROOM ? NULL : (ol_header *)(void *)next;
}

static void tell_next(ol_header *block) {
  ol_header *next = after(block);
  if (next)
    next->neighbour = (next->neighbour & FLAGS) | (uint32_t)((char *)next - (char *)block);
}

static void enlist(arena *home, ol_header *header, size_t bytes, uint32_t before) {
  free_block *block = (free_block *)header;
  unsigned list = list_of(bytes);
  header->bytes = bytes;
  header->neighbour = before | IS_FREE;
  block->previous = NULL;
  block->next = home->lists[list];
  if (block->next)
    block->next->previous = block;
  home->lists[list] = block;
  home->filled[list / 64] |= (uint64_t)1 << (list % 64);
  home->empty_regions += bytes == REGION_ROOM;
  tell_next(header);
}

static void delist(arena *home, ol_header *header) {
  free_block *block = (free_block *)header;
  unsigned list = list_of(header->bytes);
  *(block->previous ? &block->previous->next : &home->lists[list]) = block->next;
  if (block->next)
    block->next->previous = block->previous;
  if (!home->lists[list])
    home->filled[list / 64] &= ~((uint64_t)1 << (list % 64));
  home->empty_regions -= header->bytes == REGION_ROOM;
}

static bool add_region(arena *home) {
  char *wide = map(2 * (size_t)REGION);
  if (!wide)
    return false;
  char *start = (char *)region_of(wide + REGION - 1);
  if (start > wide)
    (void)munmap(wide, (size_t)(start - wide));
  (void)munmap(start + REGION, (size_t)(wide + REGION - start));
  region_of(start)->owner = home;
  enlist(home, (ol_header *)(region_of(start) + 1), REGION_ROOM, 0);
  return true;
}

/* The first block of the size's own list if that fits, else one of any later list. */
static ol_header *find(const arena *home, size_t bytes) {
  unsigned list = list_of(bytes);
  if (home->lists[list] && home->lists[list]->header.bytes >= bytes)
    return &home->lists[list]->header;
  for (list++; list < LISTS; list = (list | 63U) + 1) {
    uint64_t later = home->filled[list / 64] >> (list % 64);
    if (later)
      return &home->lists[list + (unsigned)__builtin_ctzll(later)]->header;
  }
  return NULL;
}

/* Makes the first `bytes` of `room` a block in use, and frees the rest. */
static void carve(arena *home, ol_header *block, size_t room, size_t bytes) {
  block->bytes = bytes;
  block->neighbour &= ~(uint32_t)FLAGS;
  if (room - bytes >= SMALLEST) {
    enlist(home, (ol_header *)(void *)((char *)block + bytes), room - bytes, (uint32_t)bytes);
    return;
  }
  block->neighbour |= room > bytes ? HAS_SLACK : 0;
  tell_next(block);
}

/* The room of a block in use, with that of the next if that is free and together they have `least`.
 */
static size_t absorb_next(arena *home, ol_header *block, size_t least) {
  size_t room = block->bytes + (block->neighbour & HAS_SLACK ? 16 : 0);
  ol_header *next = after(block);
  if (!next || !(next->neighbour & IS_FREE) || room + next->bytes < least)
    return room;
  delist(home, next);
  return room + next->bytes;
}

/* Gives the system the whole pages within free blocks. A mapping of its own cannot reuse them. */
static void trim_arenas(void) {
  for (arena *home = arenas; home < arenas + ARENAS; home++) {
    ol_lock(&home->lock);
    for (unsigned list = list_of(HUGE_PAGE); list < LISTS; list++)
      for (free_block *block = home->lists[list]; block; block = block->next) {
        uintptr_t start = mapped_length((uintptr_t)(block + 1));
        uintptr_t end = ((uintptr_t)block + block->header.bytes) & ~(uintptr_t)(HUGE_PAGE - 1);
        if (start < end)
          (void)madvise((void *)start, end - start, MADV_DONTNEED);
      }
    ol_unlock(&home->lock);
  }
}

ol_header *ol_heap_take(size_t bytes, bool zeroed) {
  ol_header *block = NULL;
  if (is_mapped(bytes)) {
    trim_arenas();
    block = (ol_header *)(void *)map(mapped_length(bytes));
    if (block)
      block->bytes = bytes;
    return block;
  }
  arena *home = own_arena();
  ol_lock(&home->lock);
  block = find(home, bytes);
  if (!block && add_region(home))
    block = find(home, bytes);
  if (block) {
    delist(home, block);
    carve(home, block, block->bytes, bytes);
  }
  ol_unlock(&home->lock);
  if (block && zeroed)
    memset(block + 1, 0, bytes - sizeof *block);
  return block;
}

/* An arena keeps one empty region. */
void ol_heap_give(ol_header *block) {
  if (is_mapped(block->bytes)) {
    (void)munmap(block, mapped_length(block->bytes));
    return;
  }
  arena *home = region_of(block)->owner;
  ol_lock(&home->lock);
  size_t room = absorb_next(home, block, 0);
  ol_header *before = (ol_header *)(void *)((char *)block - (block->neighbour & ~(uint32_t)FLAGS));
  if (before != block && (before->neighbour & IS_FREE)) {
    delist(home, before);
    room += before->bytes;
    block = before;
  }
  if (room == REGION_ROOM && home->empty_regions > 0)
    (void)munmap(region_of(block), REGION);
  else
    enlist(home, block, room, block->neighbour & ~(uint32_t)FLAGS);
  ol_unlock(&home->lock);
}

static bool resize_in_place(ol_header *block, size_t bytes) {
  arena *home = region_of(block)->owner;
  ol_lock(&home->lock);
  size_t room = absorb_next(home, block, bytes);
  if (room >= bytes)
    carve(home, block, room, bytes);
  ol_unlock(&home->lock);
  return room >= bytes;
}

ol_header *ol_heap_resize(ol_header *block, size_t bytes) {
  ol_header *moved = NULL;
  if (is_mapped(block->bytes) && is_mapped(bytes)) {
    size_t length = mapped_length(bytes);
    if (length > mapped_length(block->bytes))
      trim_arenas();
    void *start = mremap(block, mapped_length(block->bytes), length, MREMAP_MAYMOVE);
    moved = (ol_header *)(void *)advised(start, length);
    if (moved)
      moved->bytes = bytes;
    return moved;
  }
  if (!is_mapped(block->bytes) && !is_mapped(bytes) && resize_in_place(block, bytes))
    return block;
  moved = ol_heap_take(bytes, false);
  if (moved) {
    memcpy(moved + 1, block + 1, OL_MIN(block->bytes, bytes) - sizeof *block);
    ol_heap_give(block);
  }
  return moved;
}

#endif
