/* A first pass keeps the least keys of each group, in a heap for each worker and group. The
 * greatest of them is the group's bar, and a second pass takes the rows that do not exceed it. */
#include "order/select.h"

#include "base/memory.h"
#include "base/tuning.h"
#include "order/ranges.h"

#include <string.h>

enum { BLOCK = 512, SORTED_HEAP = 8 };

typedef struct selection {
  const ol_window *window;
  unsigned group_bits;
  uint64_t key_mask;
  size_t wanted;
  size_t heap_words; /* of one worker */
  uint32_t *heaps;
  uint64_t *taken;
  atomic_size_t taken_count;
} selection;

bool ol_selection_pays(const ol_context *context, size_t rows, unsigned group_bits, size_t wanted) {
  if (wanted == 0 || wanted >= rows || group_bits > ol_bit_length(rows))
    return false;
  size_t kept = ((size_t)1 << group_bits) * wanted;
  return kept / 4 * context->threads <= rows && rows / kept >= ol_tuning.rows_per_selected;
}

/* A short heap is kept in descending order, which takes no branch. */
static inline void offer(uint32_t *heap, size_t size, uint32_t key) {
  if (size <= SORTED_HEAP) {
    for (size_t i = size; i-- > 0;) {
      uint32_t held = heap[i];
      heap[i] = OL_MIN(held, key);
      key = OL_MAX(held, key);
    }
    return;
  }
  if (key >= heap[0])
    return;
  size_t parent = 0;
  for (size_t child = 1; child < size; parent = child, child = 2 * parent + 1) {
    child += child + 1 < size && heap[child + 1] > heap[child];
    if (heap[child] <= key)
      break;
    heap[parent] = heap[child];
  }
  heap[parent] = key;
}

static inline size_t heap_of(const selection *s, uint64_t item) {
  return (item >> 1U >> (63 - s->group_bits)) * s->wanted;
}

static inline uint32_t key_of(const selection *s, uint64_t item) {
  return (uint32_t)((item & s->key_mask) << s->group_bits >> 32U);
}

static size_t fill_block(const selection *s, uint64_t *block, size_t first, size_t end) {
  size_t count = OL_MIN(end - first, (size_t)BLOCK);
  for (size_t i = 0; i < count; i++)
    block[i] = first + i;
  s->window->fill(s->window->argument, block, count);
  return count;
}

static void find_bars(void *argument, ol_range range) {
  const selection *s = argument;
  uint32_t *heaps = s->heaps + range.worker * s->heap_words;
  size_t wanted = s->wanted;
  uint64_t block[BLOCK];
  for (size_t first = range.first; first < range.end; first += BLOCK) {
    size_t count = fill_block(s, block, first, range.end);
    for (size_t i = 0; i < count; i++)
      __builtin_prefetch(heaps + heap_of(s, block[i]), 1);
    for (size_t i = 0; i < count; i++)
      offer(heaps + heap_of(s, block[i]), wanted, key_of(s, block[i]));
  }
}

static void take_rows(void *argument, ol_range range) {
  selection *s = argument;
  uint64_t block[BLOCK];
  for (size_t first = range.first; first < range.end; first += BLOCK) {
    size_t count = fill_block(s, block, first, range.end);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
      uint64_t item = block[i];
      block[kept] = first + i;
      kept += key_of(s, item) <= s->heaps[heap_of(s, item)];
    }
    memcpy(s->taken + atomic_fetch_add(&s->taken_count, kept), block, kept * sizeof *block);
  }
}

static ol_status select_rows(ol_context *context, selection *s, size_t rows) {
  memset(s->heaps, 0xFF, context->threads * s->heap_words * sizeof *s->heaps);
  OL_TRY(ol_for_ranges(context, rows, find_bars, s));
  for (unsigned worker = 1; worker < context->threads; worker++) {
    const uint32_t *others = s->heaps + worker * s->heap_words;
    for (size_t heap = 0; heap < s->heap_words; heap += s->wanted)
      for (size_t i = 0; i < s->wanted; i++)
        offer(s->heaps + heap, s->wanted, others[heap + i]);
    OL_TRY(ol_poll(context, 0));
  }
  return ol_for_ranges(context, rows, take_rows, s);
}

ol_status ol_select(ol_context *context, const ol_window *window, uint64_t key_mask, size_t rows,
                    unsigned group_bits, size_t wanted, ol_sequence *sequence) {
  selection s = {.window = window,
                 .group_bits = group_bits,
                 .key_mask = key_mask,
                 .wanted = wanted,
                 .heap_words = ((size_t)1 << group_bits) * wanted};
  s.heaps = ol_alloc(context->threads * s.heap_words, sizeof *s.heaps);
  s.taken = ol_alloc(rows, sizeof *s.taken);
  ol_status status = s.heaps && s.taken ? select_rows(context, &s, rows) : OL_NO_MEMORY;
  ol_free(s.heaps);
  *sequence = (ol_sequence){.items = s.taken};
  return status == OL_OK ? ol_sequence_adopt(s.taken, s.taken_count, rows, sequence) : status;
}
