#include "order/sort.h"

#include "base/tuning.h"
#include "base/words.h"
#include "order/compare.h"
#include "order/fields.h"
#include "order/ranges.h"

enum { STACK_ROWS = 256, STACK_WORDS = 2048, PREFETCH_ROWS = 16 };

static int compare_rows(const void *argument, size_t a, size_t b) {
  const ol_rows *rows = argument;
  const ol_value *left = rows->values + a * rows->width;
  const ol_value *right = rows->values + b * rows->width;
  for (uint32_t column = 0; column < rows->width; column++) {
    if (left[column] == right[column])
      continue;
    if (ol_is_inline(left[column]) && ol_is_inline(right[column]))
      return left[column] < right[column] ? -1 : 1;
    return ol_compare_standard(left[column], right[column]);
  }
  return 0;
}

/* A copy of the rows, and the order in which they go back. */
typedef struct move {
  ol_rows *rows;
  ol_value *copy;
  ol_sequence order;
} move;

static void copy_range(void *argument, ol_range range) {
  const move *m = argument;
  size_t width = m->rows->width;
  memcpy(m->copy + range.first * width, m->rows->values + range.first * width,
         (range.end - range.first) * width * sizeof *m->copy);
}

static void gather_range(void *argument, ol_range range) {
  const move *m = argument;
  size_t width = m->rows->width;
  for (size_t i = range.first; i < range.end; i++) {
    if (i + PREFETCH_ROWS < range.end)
      __builtin_prefetch(m->copy + ol_sequence_row(&m->order, i + PREFETCH_ROWS) * width);
    ol_copy_words(m->rows->values + i * width, m->copy + ol_sequence_row(&m->order, i) * width,
                  width);
  }
}

static ol_status sort_on_stack(ol_context *context, ol_rows *rows) {
  uint64_t items[STACK_ROWS];
  uint64_t scratch[STACK_ROWS];
  ol_value copy[STACK_WORDS];
  for (size_t i = 0; i < rows->count; i++)
    items[i] = i;
  ol_comparison by = {compare_rows, rows, UINT64_MAX};
  OL_TRY(ol_merge_sort(context, 0, &by, items, scratch, rows->count));
  move m = {rows, copy, {.items = items, .row_bits = 32}};
  copy_range(&m, (ol_range){.end = rows->count});
  gather_range(&m, (ol_range){.end = rows->count});
  return OL_OK;
}

static ol_status sort_on_heap(ol_context *context, ol_rows *rows) {
  ol_field *fields = ol_alloc(rows->width, sizeof *fields);
  if (!fields)
    return OL_NO_MEMORY;
  for (uint32_t column = 0; column < rows->width; column++)
    fields[column] = (ol_field){column, OL_BY_STANDARD, false};
  ol_ordering ordering = {rows, fields, rows->width, OL_NO_VALUE, 0};
  ol_sorted sorted;
  ol_status status = ol_sort_by_fields(context, &ordering, OL_ALL_ROWS, &sorted);
  move m = {rows, NULL, sorted.sequence};
  if (status == OL_OK) {
    m.copy = ol_alloc(rows->count, rows->width * sizeof *m.copy);
    status = m.copy ? ol_for_ranges(context, rows->count, copy_range, &m) : OL_NO_MEMORY;
  }
  if (status == OL_OK)
    status = ol_for_ranges(context, rows->count, gather_range, &m);
  ol_free(m.copy);
  ol_sequence_free(&sorted.sequence);
  ol_free(fields);
  return status;
}

ol_status ol_sort_rows(ol_context *context, ol_rows *rows) {
  size_t in_order = 1;
  for (; in_order < rows->count && compare_rows(rows, in_order - 1, in_order) <= 0; in_order++)
    if (in_order % 4096 == 0)
      OL_TRY(ol_poll(context, 0));
  if (in_order >= rows->count)
    return OL_OK;
  bool is_small = rows->count < OL_MIN(ol_tuning.radix_rows, (size_t)STACK_ROWS) &&
                  rows->count * rows->width <= STACK_WORDS;
  return is_small ? sort_on_stack(context, rows) : sort_on_heap(context, rows);
}
