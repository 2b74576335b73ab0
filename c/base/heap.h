/* Where the blocks of memory.c come from. All functions are thread-safe. */
#ifndef OL_BASE_HEAP_H
#define OL_BASE_HEAP_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct ol_header {
  _Alignas(16) size_t bytes; /* of the block, this header included */
  atomic_uint sharers;       /* owners besides the first */
  uint32_t neighbour;        /* the heap's own */
} ol_header;

/* The size of a block that has at least `bytes`. The functions below take no others. */
static inline size_t ol_heap_size(size_t bytes) {
  return bytes < 32 ? 32 : (bytes + 15) & ~(size_t)15;
}

/* Each sets `bytes` in the header of its result, or returns NULL and changes nothing. */
ol_header *ol_heap_take(size_t bytes, bool zeroed);
ol_header *ol_heap_resize(ol_header *block, size_t bytes);

/* Where the zeros begin, at the latest, in a block that has grown from `before` bytes. */
size_t ol_heap_zeros_from(size_t before, size_t bytes);

void ol_heap_give(ol_header *block);

#endif
