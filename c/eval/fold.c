#include "eval/fold.h"

#include "order/sort.h"
#include "store/merge.h"

enum { POLL_GROUPS = 1 << 14, CACHED_GROUPS = 1 << 15 };

typedef struct ol_fold_slot {
  uint32_t tag;   /* the key if it is one word, else part of its hash */
  uint32_t group; /* plus 1; 0: free */
} slot;

/* All zeros is the state before the first solution. A mean has two: its sum, then its count. */
typedef union ol_total {
  int64_t count;
  ol_sum sum;
  struct {
    ol_value value;
    bool present;
  } best;
  ol_words *items;
} total;

static ol_fold_kind kind_of(const ol_fold_table *table, size_t fold) {
  return (ol_fold_kind)table->folds->kinds.items[fold];
}

static size_t totals_before(const ol_fold_table *table, size_t fold) {
  size_t totals = fold;
  for (size_t i = 0; i < fold; i++)
    totals += kind_of(table, i) == OL_FOLD_MEAN;
  return totals;
}

static size_t stride(const ol_fold_table *table) {
  return totals_before(table, table->folds->kinds.size);
}

static total *total_of(const ol_fold_table *table, size_t group, size_t fold) {
  return &table->totals[group * stride(table) + totals_before(table, fold)];
}

void ol_fold_table_free(ol_fold_table *table) {
  for (size_t fold = 0; table->groups && fold < table->folds->kinds.size; fold++)
    for (size_t group = 0; group < table->groups; group++) {
      total *state = total_of(table, group, fold);
      if (kind_of(table, fold) == OL_FOLD_SUM || kind_of(table, fold) == OL_FOLD_MEAN) {
        ol_sum_free(&state->sum);
      } else if (kind_of(table, fold) >= OL_FOLD_LIST && state->items) {
        ol_words_free(state->items);
        ol_free(state->items);
      }
    }
  ol_free(table->slots);
  ol_words_free(&table->keys);
  ol_free(table->totals);
  *table = (ol_fold_table){.folds = table->folds};
}

static size_t home(const ol_fold_table *table, uint32_t tag) {
  return (size_t)((uint64_t)(uint32_t)(tag * 0x9E3779B1U) * table->slot_count >> 32U);
}

static ol_status grow_slots(ol_fold_table *table, size_t groups) {
  if (groups > INT32_MAX)
    return OL_TOO_LARGE;
  slot *old = table->slots;
  size_t old_count = table->slot_count;
  slot *slots = ol_alloc_zeroed(ol_power_of_two(2 * groups), sizeof *slots);
  if (!slots)
    return OL_NO_MEMORY;
  table->slots = slots;
  table->slot_count = ol_power_of_two(2 * groups);
  for (size_t i = 0; i < old_count; i++) {
    if (!old[i].group)
      continue;
    size_t at = home(table, old[i].tag);
    while (slots[at].group)
      at = (at + 1) & (table->slot_count - 1);
    slots[at] = old[i];
  }
  ol_free(old);
  return OL_OK;
}

static ol_status reserve_groups(ol_fold_table *table, size_t more) {
  size_t groups = table->groups + more;
  if (2 * groups > table->slot_count)
    OL_TRY(grow_slots(table, groups));
  OL_TRY(ol_reserve(&table->keys.items, &table->keys.capacity, groups * table->folds->key_width + 1,
                    sizeof(ol_value)));
  return ol_reserve(&table->totals, &table->total_capacity, groups * stride(table) + 1,
                    sizeof(total));
}

/* There is room for one more group. */
OL_SPECIALISED uint32_t locate(ol_fold_table *table, const ol_value *key, size_t key_width) {
  uint32_t tag = key_width == 1 ? key[0] : (uint32_t)ol_hash_words(key, key_width);
  size_t at = home(table, tag);
  for (; table->slots[at].group; at = (at + 1) & (table->slot_count - 1)) {
    size_t group = table->slots[at].group - 1;
    if (table->slots[at].tag == tag &&
        (key_width == 1 || ol_same_words(table->keys.items + group * key_width, key, key_width)))
      return (uint32_t)group;
  }
  size_t group = table->groups++;
  table->slots[at] = (slot){tag, (uint32_t)group + 1};
  ol_copy_words(table->keys.items + group * key_width, key, key_width);
  memset(total_of(table, group, 0), 0, stride(table) * sizeof(total));
  return (uint32_t)group;
}

ol_status ol_fold_locate(ol_fold_table *table, const ol_value *const *keys, size_t count,
                         uint32_t *groups) {
  size_t key_width = table->folds->key_width;
  ol_value key[OL_MAX_ARITY];
  OL_TRY(reserve_groups(table, key_width ? count : 1));
  if (key_width == 0)
    groups[0] = locate(table, key, 0);
  bool large = table->groups > CACHED_GROUPS;
  for (size_t i = 0; large && key_width == 1 && i < count; i++)
    __builtin_prefetch(&table->slots[home(table, keys[0][i])]);
  for (size_t i = 0; key_width == 1 && i < count; i++)
    groups[i] = locate(table, &keys[0][i], 1);
  for (size_t i = 0; key_width > 1 && i < count; i++) {
    for (size_t k = 0; k < key_width; k++)
      key[k] = keys[k][i];
    groups[i] = locate(table, key, key_width);
  }
  for (size_t i = 0, step = stride(table); large && i < count; i++)
    __builtin_prefetch(&table->totals[groups[i] * step]);
  return OL_OK;
}

static ol_status add_extreme(ol_fold_table *table, ol_fold_kind kind, total *state,
                             ol_value value) {
  if (state->best.present && ol_is_number(value) != ol_is_number(state->best.value)) {
    table->culprit = ol_is_number(value) ? state->best.value : value;
    return OL_BAD_INPUT;
  }
  if (!state->best.present ||
      ol_is_better(kind == OL_FOLD_MIN ? OL_KEEP_MIN : OL_KEEP_MAX, value, state->best.value))
    state->best.value = value;
  state->best.present = true;
  return OL_OK;
}

static ol_status add_items(total *state, const ol_value *values, size_t count) {
  if (!state->items)
    state->items = ol_alloc_zeroed(1, sizeof *state->items);
  return state->items ? ol_words_append(state->items, values, count) : OL_NO_MEMORY;
}

OL_SPECIALISED ol_status add_value(ol_fold_table *table, ol_fold_kind kind, total *state,
                                   ol_value value) {
  int64_t integer = 0;
  if (kind == OL_FOLD_LIST)
    return add_items(state, &value, 1);
  if (kind == OL_FOLD_SUM && ol_is_inline(value) &&
      !__builtin_add_overflow(state->sum.integer, ol_integer_of(value), &integer)) {
    state->sum.integer = integer;
    return OL_OK;
  }
  if (kind == OL_FOLD_SUM) {
    table->culprit = value;
    return ol_sum_add(&state->sum, value);
  }
  ol_value best = state->best.value;
  if (!state->best.present || !ol_is_inline(value) || !ol_is_inline(best))
    return add_extreme(table, kind, state, value);
  state->best.value = kind == OL_FOLD_MIN ? OL_MIN(best, value) : OL_MAX(best, value);
  return OL_OK;
}

/* `first` is the fold's state in group 0, and `groups` is NULL if there is no other. */
OL_SPECIALISED ol_status add_values(ol_fold_table *table, ol_fold_kind kind, total *first,
                                    const uint32_t *groups, const ol_value *values, size_t count) {
  size_t step = stride(table);
  for (size_t i = 0; i < count; i++)
    OL_TRY(add_value(table, kind, first + (groups ? groups[i] * step : 0), values[i]));
  return OL_OK;
}

static void add_counts(const ol_fold_table *table, total *first, const uint32_t *groups,
                       size_t count) {
  if (!groups)
    first->count += (int64_t)count;
  for (size_t i = 0, step = stride(table); groups && i < count; i++)
    first[groups[i] * step].count++;
}

/* Sums a batch of inline integers in a loop that vectorises. False if it has other values. */
static bool sum_inline(const ol_value *values, size_t count, int64_t *sum) {
  uint64_t words = 0;
  ol_value interned = 0;
  for (size_t i = 0; i < count; i++) {
    words += values[i];
    interned |= values[i] & values[i] << 1U;
  }
  *sum = (int64_t)(words - count * OL_INLINE_BIAS);
  return interned >> 31U == 0;
}

static ol_status add_fold(ol_fold_table *table, size_t fold, const uint32_t *groups,
                          const ol_value *values, size_t count) {
  ol_fold_kind kind = kind_of(table, fold);
  total *first = total_of(table, 0, fold);
  int64_t sum = 0;
  if (kind == OL_FOLD_COUNT || kind == OL_FOLD_MEAN)
    add_counts(table, first + (kind == OL_FOLD_MEAN), groups, count);
  switch (kind) {
  case OL_FOLD_COUNT:
    return OL_OK;
  case OL_FOLD_SUM:
  case OL_FOLD_MEAN:
    if (!groups && sum_inline(values, count, &sum))
      return ol_sum_add_integer(&first->sum, sum);
    return add_values(table, OL_FOLD_SUM, first, groups, values, count);
  case OL_FOLD_MIN:
    return add_values(table, OL_FOLD_MIN, first, groups, values, count);
  case OL_FOLD_MAX:
    return add_values(table, OL_FOLD_MAX, first, groups, values, count);
  default:
    return add_values(table, OL_FOLD_LIST, first, groups, values, count);
  }
}

ol_status ol_fold_add(ol_fold_table *table, const uint32_t *groups, const ol_value *const *values,
                      size_t count) {
  for (size_t fold = 0; fold < table->folds->kinds.size; fold++)
    OL_TRY(add_fold(table, fold, table->folds->key_width ? groups : NULL, values[fold], count));
  return OL_OK;
}

static ol_status merge_total(ol_fold_table *table, ol_fold_kind kind, total *state,
                             const total *other) {
  switch (kind) {
  case OL_FOLD_COUNT:
    state->count += other->count;
    return OL_OK;
  case OL_FOLD_MEAN:
    state[1].count += other[1].count;
    return ol_sum_merge(&state->sum, &other->sum);
  case OL_FOLD_SUM:
    return ol_sum_merge(&state->sum, &other->sum);
  case OL_FOLD_MIN:
  case OL_FOLD_MAX:
    return other->best.present ? add_extreme(table, kind, state, other->best.value) : OL_OK;
  default:
    return other->items ? add_items(state, other->items->items, other->items->size) : OL_OK;
  }
}

ol_status ol_fold_merge(ol_context *context, ol_fold_table *table, ol_fold_table *other) {
  size_t key_width = table->folds->key_width;
  for (size_t from = 0; from < other->groups; from++) {
    if (from % POLL_GROUPS == 0) {
      OL_TRY(ol_poll(context, 0));
      OL_TRY(reserve_groups(table, OL_MIN(other->groups - from, POLL_GROUPS)));
    }
    size_t to = locate(table, other->keys.items + from * key_width, key_width);
    for (size_t fold = 0; fold < table->folds->kinds.size; fold++)
      OL_TRY(merge_total(table, kind_of(table, fold), total_of(table, to, fold),
                         total_of(other, from, fold)));
  }
  ol_fold_table_free(other);
  return OL_OK;
}

static ol_status make_list(ol_context *context, const ol_words *items, bool as_set,
                           ol_value *list) {
  OL_TRY(ol_make_text(OL_NIL, "[]", 2, list));
  if (!items)
    return OL_OK;
  ol_rows rows = {.values = items->items, .count = items->size, .width = 1};
  OL_TRY(ol_sort_rows(context, &rows));
  ol_value cell[3] = {0, OL_NO_VALUE, 0};
  OL_TRY(ol_make_text(OL_ATOM, "[|]", 3, &cell[0]));
  for (size_t i = rows.count; i-- > 0;) {
    if (i % POLL_GROUPS == POLL_GROUPS - 1)
      OL_TRY(ol_poll(context, 0));
    if (as_set && rows.values[i] == cell[1])
      continue;
    cell[1] = rows.values[i];
    cell[2] = *list;
    OL_TRY(ol_make_compound(cell, 2, list));
  }
  return OL_OK;
}

static ol_status result_of(ol_context *context, const ol_host *host, ol_fold_kind kind,
                           total *state, ol_value *result) {
  *result = OL_NO_VALUE;
  switch (kind) {
  case OL_FOLD_COUNT:
    return ol_make_integer(state->count, result);
  case OL_FOLD_SUM:
    return ol_sum_result(context, host, &state->sum, 0, result);
  case OL_FOLD_MEAN:
    return state[1].count ? ol_sum_result(context, host, &state->sum, state[1].count, result)
                          : OL_OK;
  case OL_FOLD_MIN:
  case OL_FOLD_MAX:
    *result = state->best.present ? state->best.value : OL_NO_VALUE;
    return OL_OK;
  default:
    return make_list(context, state->items, kind == OL_FOLD_SET, result);
  }
}

ol_status ol_fold_row(ol_context *context, const ol_host *host, ol_fold_table *table, size_t group,
                      ol_value *row, bool *exists) {
  size_t key_width = table->folds->key_width;
  ol_copy_words(row, table->keys.items + group * key_width, key_width);
  *exists = true;
  for (size_t fold = 0; *exists && fold < table->folds->kinds.size; fold++) {
    ol_value *result = &row[key_width + fold];
    OL_TRY(result_of(context, host, kind_of(table, fold), total_of(table, group, fold), result));
    *exists = *result != OL_NO_VALUE;
  }
  return OL_OK;
}
