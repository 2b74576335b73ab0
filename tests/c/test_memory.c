/* Blocks of all sizes, resized and freed at random by several threads, keep their contents. */
#include "base/hash.h"
#include "base/memory.h"
#include "base/parallel.h"

#include <stdlib.h>

enum { TASKS = 4, BLOCKS = 300, STEPS = 20000 };

typedef struct block {
  unsigned char *bytes;
  size_t size;
  unsigned char fill;
} block;

static block blocks[TASKS][BLOCKS];

static bool holds(const block *item, size_t size, unsigned char fill) {
  for (size_t i = 0; i < size; i += 1 + i / 64)
    if (item->bytes[i] != fill)
      return false;
  return size == 0 || item->bytes[size - 1] == fill;
}

static ol_status churn(void *argument, size_t task, unsigned worker) {
  (void)worker;
  size_t pass = *(size_t *)argument;
  for (size_t step = 0; step < STEPS; step++) {
    uint64_t random = ol_hash_end(ol_hash_step(pass * TASKS + task + 1, step * OL_GOLDEN));
    block *item = &blocks[(task + pass) % TASKS][random % BLOCKS];
    size_t size = (random >> 32U) % ((size_t)1 << (random >> 16U) % (step % 128 ? 12 : 24));
    bool resizing = item->bytes && (random >> 12U & 1U);
    if (item->bytes && !holds(item, item->size, item->fill))
      return OL_BAD_INPUT;
    if (!resizing)
      ol_free(item->bytes);
    item->bytes = resizing ? ol_resize(item->bytes, size, 1) : ol_alloc_zeroed(size, 1);
    if (!item->bytes ||
        !holds(item, resizing ? OL_MIN(size, item->size) : size, resizing ? item->fill : 0))
      return OL_BAD_INPUT;
    *item = (block){item->bytes, size, (unsigned char)step};
    memset(item->bytes, item->fill, size);
  }
  return OL_OK;
}

int main(void) {
  ol_context context = {.threads = TASKS};
  for (size_t pass = 0; pass < 3; pass++)
    if (ol_parallel(&context, TASKS, churn, &pass) != OL_OK)
      return EXIT_FAILURE;
  for (size_t i = 0; i < (size_t)TASKS * BLOCKS; i++)
    ol_free(blocks[i / BLOCKS][i % BLOCKS].bytes);
  ol_memory_set_limit(1 << 20);
  bool refused = !ol_alloc(2, 1 << 20) && ol_memory_limit_was_hit() && !ol_alloc(SIZE_MAX, 2);
  return refused && ol_memory_used() == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
