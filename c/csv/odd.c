#include "csv/odd.h"

#include "base/hash.h"
#include "base/memory.h"

#include <string.h>

enum { FIRST_BITS = 6, MAX_BITS = 31, TASK_ROWS = 1 << 15 };

/* The slot that holds the cell, or the free one that would. */
static uint32_t *slot_of(const ol_csv_odd_set *set, uint32_t column, ol_value text) {
  size_t mask = ((size_t)1 << set->bits) - 1;
  size_t i = ol_hash_step((uint64_t)column << 32U, text) >> (64 - set->bits);
  for (; set->slots[i] != 0; i = (i + 1) & mask) {
    const ol_csv_odd_cell *cell = &set->cells[set->slots[i] - 1];
    if (cell->text == text && cell->column == column)
      break;
  }
  return &set->slots[i];
}

static ol_status grow_slots(ol_csv_odd_set *set) {
  unsigned bits = OL_MAX(set->bits + 1, FIRST_BITS);
  if (bits > MAX_BITS)
    return OL_TOO_LARGE;
  uint32_t *slots = ol_alloc_zeroed((size_t)1 << bits, sizeof *slots);
  if (!slots)
    return OL_NO_MEMORY;
  ol_free(set->slots);
  set->slots = slots;
  set->bits = bits;
  for (uint32_t i = 0; i < set->count; i++)
    *slot_of(set, set->cells[i].column, set->cells[i].text) = i + 1;
  return OL_OK;
}

ol_status ol_csv_odd_add(ol_csv_odd_set *set, ol_csv_odd_cell cell) {
  if (set->count >= ((size_t)1 << set->bits) / 2)
    OL_TRY(grow_slots(set));
  uint32_t *slot = slot_of(set, cell.column, cell.text);
  if (*slot != 0)
    return OL_OK;
  OL_TRY(ol_reserve(&set->cells, &set->capacity, set->count + 1, sizeof cell));
  set->cells[set->count++] = cell;
  *slot = (uint32_t)set->count;
  return OL_OK;
}

void ol_csv_odd_clear(ol_csv_odd_set *set) {
  if (set->count > 0)
    memset(set->slots, 0, sizeof *set->slots << set->bits);
  set->count = 0;
}

void ol_csv_odd_release(ol_csv_odd_set *set) {
  ol_free(set->cells);
  ol_free(set->slots);
  *set = (ol_csv_odd_set){0};
}

typedef struct settling {
  const ol_csv_odd_set *set;
  ol_rows *rows;
  bool is_odd[OL_MAX_ARITY]; /* whether the column has any odd cell */
} settling;

static ol_status settle_task(void *argument, size_t task, unsigned worker) {
  (void)worker;
  const settling *job = argument;
  const ol_rows *rows = job->rows;
  size_t end = OL_MIN((task + 1) * TASK_ROWS, rows->count);
  for (uint32_t column = 0; column < rows->width; column++) {
    for (size_t row = task * TASK_ROWS; job->is_odd[column] && row < end; row++) {
      ol_value *value = &rows->values[row * rows->width + column];
      uint32_t slot = ol_is_inline(*value) ? 0 : *slot_of(job->set, column, *value);
      if (slot != 0)
        *value = job->set->cells[slot - 1].value;
    }
  }
  return OL_OK;
}

ol_status ol_csv_odd_settle(ol_context *context, const ol_csv_odd_set *set, ol_rows *rows) {
  if (set->count == 0)
    return OL_OK;
  settling job = {.set = set, .rows = rows};
  for (size_t i = 0; i < set->count; i++)
    job.is_odd[set->cells[i].column] = true;
  return ol_parallel(context, (rows->count + TASK_ROWS - 1) / TASK_ROWS, settle_task, &job);
}
