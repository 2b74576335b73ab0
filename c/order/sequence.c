/* A refinement cuts the sequence between runs, into pieces that the workers take. A run too long
 * for a piece is sorted by all the workers together. */
#include "order/sequence.h"

#include "base/memory.h"
#include "base/tuning.h"
#include "order/radix.h"
#include "order/ranges.h"

#include <stdlib.h>
#include <string.h>

typedef struct piece {
  size_t first;
  size_t end;
} piece;

typedef struct refinement {
  ol_context *context;
  ol_sequence *sequence;
  const ol_window *window; /* NULL when refining by comparison */
  ol_comparison comparison;
  uint64_t *scratch;
  piece *pieces;
  size_t piece_count;
  size_t long_run; /* where the run starts that all workers are busy with */
} refinement;

static void number_rows(void *argument, ol_range range) {
  uint64_t *items = argument;
  for (size_t i = range.first; i < range.end; i++)
    items[i] = i;
}

ol_status ol_sequence_adopt(uint64_t *items, size_t count, size_t rows, ol_sequence *sequence) {
  *sequence = (ol_sequence){.count = count, .row_bits = ol_bit_length(rows)};
  sequence->items = items;
  if (rows > INT32_MAX)
    return OL_TOO_LARGE;
  sequence->splits = ol_alloc(count, sizeof *sequence->splits);
  if (!items || !sequence->splits)
    return OL_NO_MEMORY;
  memset(sequence->splits, 0xFF, count * sizeof *sequence->splits);
  return OL_OK;
}

ol_status ol_sequence_start(ol_context *context, size_t rows, ol_sequence *sequence) {
  OL_TRY(ol_sequence_adopt(ol_alloc(rows, sizeof *sequence->items), rows, rows, sequence));
  return ol_for_ranges(context, rows, number_rows, sequence->items);
}

void ol_sequence_free(ol_sequence *sequence) {
  ol_free(sequence->items);
  ol_free(sequence->splits);
  *sequence = (ol_sequence){0};
}

bool ol_has_few_ties(const ol_sequence *sequence, size_t rows) {
  uint32_t ties = 0;
  for (size_t i = 1; i < sequence->count; i++)
    ties += sequence->splits[i] == OL_TIED;
  return ties == 0 || rows < ol_tuning.radix_rows || rows / ties >= ol_tuning.rows_per_tie;
}

/* The first place from `place` on that starts a run, or `end`. */
static size_t next_split(const uint16_t *splits, size_t place, size_t end) {
  for (uint64_t four = 0; place + 4 <= end; place += 4) {
    memcpy(&four, splits + place, sizeof four);
    if (four != UINT64_MAX)
      break;
  }
  while (place < end && splits[place] == OL_TIED)
    place++;
  return place;
}

static void fill_items(const refinement *r, size_t first, size_t end) {
  uint64_t *items = r->sequence->items;
  uint64_t mask = ol_row_mask(r->sequence);
  for (size_t i = first; i < end; i++)
    items[i] &= mask;
  r->window->fill(r->window->argument, items + first, end - first);
}

static void mark_splits(const refinement *r, size_t first, size_t end) {
  const uint64_t *items = r->sequence->items;
  uint64_t key_mask = ~ol_row_mask(r->sequence);
  for (size_t i = first; i < end; i++) {
    uint64_t differing = (items[i] ^ items[i - 1]) & key_mask;
    uint16_t field = r->window->fields[ol_bit_length(differing | 1U) - 1];
    r->sequence->splits[i] = differing ? field : (uint16_t)OL_TIED;
  }
}

static ol_status refine_run(const refinement *r, piece run, uint64_t *scratch, unsigned worker) {
  uint64_t *items = r->sequence->items;
  if (r->window) {
    fill_items(r, run.first, run.end);
    ol_radix_sort_few(items + run.first, scratch, run.end - run.first, r->sequence->row_bits);
    mark_splits(r, run.first + 1, run.end);
    return OL_OK;
  }
  OL_TRY(ol_merge_sort(r->context, worker, &r->comparison, items + run.first, scratch,
                       run.end - run.first));
  for (size_t i = run.first + 1; i < run.end; i++) {
    int order = ol_compare_items(&r->comparison, items[i - 1], items[i]);
    r->sequence->splits[i] = order == 0 ? (uint16_t)OL_TIED : (uint16_t)(abs(order) - 1);
    if (i % 1024 == 0)
      OL_TRY(ol_poll(r->context, worker));
  }
  return OL_OK;
}

static ol_status refine_piece(void *argument, size_t number, unsigned worker) {
  const refinement *r = argument;
  piece whole = r->pieces[number];
  const uint16_t *splits = r->sequence->splits;
  for (size_t i = whole.first + 1; i < whole.end; i++)
    if (splits[i] == OL_TIED) {
      piece run = {i - 1, next_split(splits, i, whole.end)};
      OL_TRY(refine_run(r, run, r->scratch + whole.first, worker));
      i = run.end;
    }
  return OL_OK;
}

static void fill_range(void *argument, ol_range range) {
  const refinement *r = argument;
  fill_items(r, r->long_run + range.first, r->long_run + range.end);
}

static void mark_range(void *argument, ol_range range) {
  const refinement *r = argument;
  mark_splits(r, r->long_run + range.first + 1, r->long_run + range.end + 1);
}

static ol_status refine_long_run(refinement *r, piece run) {
  size_t count = run.end - run.first;
  r->long_run = run.first;
  OL_TRY(ol_for_ranges(r->context, count, fill_range, r));
  OL_TRY(ol_radix_sort(r->context, r->sequence->items + run.first, r->scratch, count,
                       r->sequence->row_bits));
  return ol_for_ranges(r->context, count - 1, mark_range, r);
}

/* Each piece ends with the run that reaches its full length, unless that run is long. */
static ol_status refine_runs(refinement *r) {
  const ol_sequence *sequence = r->sequence;
  size_t length = ol_range_length(sequence->count);
  for (size_t first = 0; first < sequence->count;) {
    size_t reached = OL_MIN(first + length, sequence->count);
    piece run = {reached - 1, next_split(sequence->splits, reached, sequence->count)};
    while (run.first > first && sequence->splits[run.first] == OL_TIED)
      run.first--;
    bool is_long = r->window && run.end - run.first > length;
    if (is_long)
      OL_TRY(refine_long_run(r, run));
    r->pieces[r->piece_count++] = (piece){first, is_long ? run.first : run.end};
    first = run.end;
  }
  return ol_parallel(r->context, r->piece_count, refine_piece, r);
}

static ol_status refine(refinement *r) {
  r->scratch = ol_alloc(r->sequence->count, sizeof *r->scratch);
  r->pieces = ol_alloc(ol_range_count(r->sequence->count), sizeof *r->pieces);
  ol_status status = r->scratch && r->pieces ? refine_runs(r) : OL_NO_MEMORY;
  ol_free(r->scratch);
  ol_free(r->pieces);
  return status;
}

ol_status ol_refine_by_window(ol_context *context, ol_sequence *sequence, const ol_window *window) {
  return refine(&(refinement){.context = context, .sequence = sequence, .window = window});
}

ol_status ol_refine_by_comparison(ol_context *context, ol_sequence *sequence,
                                  int (*compare)(const void *argument, size_t a, size_t b),
                                  const void *argument) {
  ol_comparison comparison = {compare, argument, ol_row_mask(sequence)};
  return refine(&(refinement){.context = context, .sequence = sequence, .comparison = comparison});
}
