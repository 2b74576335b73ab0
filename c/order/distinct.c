#include "order/distinct.h"

#include "base/tuning.h"
#include "base/words.h"
#include "order/ranges.h"

/* Inline words lie below the interned ones. Turned by OL_FIRST_INTERNED, they lie above. */
typedef struct bounds {
  uint32_t least, greatest;
  uint32_t least_turned, greatest_turned;
} bounds;

typedef struct survey {
  ol_column column;
  bounds found[OL_MAX_THREADS];
} survey;

static const bounds NO_BOUNDS = {UINT32_MAX, 0, UINT32_MAX, 0};

static bounds widened(bounds a, bounds b) {
  return (bounds){OL_MIN(a.least, b.least), OL_MAX(a.greatest, b.greatest),
                  OL_MIN(a.least_turned, b.least_turned),
                  OL_MAX(a.greatest_turned, b.greatest_turned)};
}

static void survey_range(void *argument, ol_range range) {
  survey *s = argument;
  bounds found = s->found[range.worker];
  for (size_t i = range.first; i < range.end; i++) {
    ol_value word = s->column.values[i * s->column.stride];
    uint32_t turned = word - OL_FIRST_INTERNED;
    found = widened(found, (bounds){word, word, turned, turned});
  }
  s->found[range.worker] = found;
}

ol_status ol_find_extent(ol_context *context, ol_column column, ol_extent *extent) {
  survey s = {.column = column};
  for (unsigned worker = 0; worker < context->threads; worker++)
    s.found[worker] = NO_BOUNDS;
  OL_TRY(ol_for_ranges(context, column.count, survey_range, &s));
  bounds all = NO_BOUNDS;
  for (unsigned worker = 0; worker < context->threads; worker++)
    all = widened(all, s.found[worker]);
  *extent = (ol_extent){all.least, all.least_turned + OL_FIRST_INTERNED, 0, 0};
  if (ol_is_inline(all.least))
    extent->inline_span = all.greatest_turned + OL_FIRST_INTERNED - all.least + 1;
  if (!ol_is_inline(all.greatest))
    extent->interned_span = all.greatest - extent->least_interned + 1;
  return OL_OK;
}

typedef struct census {
  ol_column column;
  const ol_distinct *distinct;
  _Atomic uint32_t *keys;
} census;

static void enter_hashed(const census *c, ol_value value) {
  size_t mask = c->distinct->slots - 1;
  for (size_t slot = ol_home_slot(c->distinct, value);; slot = (slot + 1) & mask) {
    uint32_t key = atomic_load_explicit(&c->keys[slot], memory_order_relaxed);
    if (key == 0 && atomic_compare_exchange_strong(&c->keys[slot], &key, ~value))
      return;
    if (key == ~value)
      return;
  }
}

static void enter_range(void *argument, ol_range range) {
  const census c = *(const census *)argument;
  const ol_extent extent = c.distinct->extent;
  bool hashed = c.distinct->keys != NULL;
  for (size_t i = range.first; i < range.end; i++) {
    ol_value value = c.column.values[i * c.column.stride];
    if (hashed) {
      ol_prefetch_slot(c.distinct,
                       c.column.values[OL_MIN(i + 16, range.end - 1) * c.column.stride]);
      enter_hashed(&c, value);
      continue;
    }
    _Atomic uint32_t *key = &c.keys[ol_direct_slot(&extent, value)];
    if (atomic_load_explicit(key, memory_order_relaxed) == 0)
      atomic_store_explicit(key, ~value, memory_order_relaxed);
  }
}

static ol_status number_values(ol_context *context, ol_distinct *distinct, _Atomic uint32_t *keys) {
  for (size_t slot = 0; slot < distinct->slots; slot++) {
    uint32_t key = atomic_load_explicit(&keys[slot], memory_order_relaxed);
    if (key != 0) {
      distinct->numbers[slot] = (uint32_t)distinct->count;
      distinct->values[distinct->count++] = ~key;
    }
    if ((slot + 1) % (1U << 20U) == 0)
      OL_TRY(ol_poll(context, 0));
  }
  return OL_OK;
}

ol_status ol_find_distinct(ol_context *context, ol_column column, ol_extent extent,
                           ol_distinct *distinct) {
  size_t span = (size_t)extent.inline_span + extent.interned_span;
  bool hashed = span / (column.count + 1) >= OL_MIN(ol_tuning.dense_slack, 64U);
  size_t most = OL_MIN(span, column.count);
  *distinct = (ol_distinct){
      extent, hashed ? ol_power_of_two(most + most / 2 + 1) : span, NULL, NULL, NULL, 0};
  _Atomic uint32_t *keys = ol_alloc_zeroed(distinct->slots, sizeof *keys);
  distinct->keys = hashed ? keys : NULL;
  distinct->numbers = ol_alloc(distinct->slots, sizeof *distinct->numbers);
  distinct->values = ol_alloc(most, sizeof *distinct->values);
  ol_status status = keys && distinct->numbers && distinct->values ? OL_OK : OL_NO_MEMORY;
  if (status == OL_OK)
    status = ol_for_ranges(context, column.count, enter_range, &(census){column, distinct, keys});
  if (status == OL_OK)
    status = number_values(context, distinct, keys);
  if (!hashed)
    ol_free((void *)keys);
  return status;
}

void ol_distinct_free(ol_distinct *distinct) {
  ol_free((void *)distinct->keys);
  ol_free(distinct->numbers);
  ol_free(distinct->values);
  *distinct = (ol_distinct){0};
}
