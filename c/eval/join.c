/* The steps that read an index. Each first finds the groups of a whole batch, so that their cache
 * misses overlap, and then works through them. */
#include "eval/worker.h"

enum { PREFETCH_GROUPS = 1 << 12 };

typedef const ol_group *group_pointer;

/* A step's spans double as room for its groups. */
_Static_assert(sizeof(ol_span) >= OL_MAX_WAYS * sizeof(group_pointer), "a span is too small");

static group_pointer *group_room(const ol_worker *worker, const ol_step *step, size_t which) {
  return (group_pointer *)(void *)ol_spans(worker, step) + which * worker->batch;
}

OL_SPECIALISED void gather_key(const ol_value *const *columns, size_t key_width, size_t row,
                               ol_value *key) {
  for (size_t k = 0; k < key_width; k++)
    key[k] = columns[k][row];
}

OL_SPECIALISED void find_by_width(const ol_index *index, const ol_value *const *columns,
                                  size_t key_width, size_t count, group_pointer *restrict groups) {
  ol_value key[OL_MAX_ARITY];
  bool large = index->groups > PREFETCH_GROUPS && count > 1;
  for (size_t i = 0; large && !index->dense && i < count; i++) {
    gather_key(columns, key_width, i, key);
    __builtin_prefetch(ol_index_home(index, key, key_width));
  }
  for (size_t i = 0; i < count; i++) {
    gather_key(columns, key_width, i, key);
    groups[i] = ol_index_find(index, key, key_width);
    if (large)
      __builtin_prefetch(groups[i]);
  }
}

/* The key starts at input `first`. */
static void find_groups(const ol_worker *worker, const ol_step *step, const ol_index *index,
                        size_t first, size_t count, group_pointer *groups) {
  const ol_value *columns[OL_MAX_ARITY];
  size_t key_width = index->layout.key_width;
  for (size_t k = 0; k < key_width; k++)
    columns[k] = ol_input(worker, step, first + k);
  if (key_width == 1)
    find_by_width(index, columns, 1, count, groups);
  else if (key_width == 2)
    find_by_width(index, columns, 2, count, groups);
  else
    find_by_width(index, columns, key_width, count, groups);
}

OL_SPECIALISED ol_status continue_spans(ol_worker *worker, const ol_step *step,
                                        const ol_span *spans, size_t count, size_t width) {
  size_t filled = 0;
  for (size_t i = 0; i < count; i++)
    OL_TRY(ol_continue_row(worker, step, &filled, i, spans[i].rows, spans[i].count, width));
  return ol_forward(worker, step, filled);
}

/* No span has more than one row, as in a lookup by a unique key. */
static ol_status continue_singly(ol_worker *worker, const ol_step *step, const ol_span *spans,
                                 size_t count) {
  uint32_t *picks = ol_picks(worker, step);
  size_t kept = 0;
  for (size_t i = 0; i < count; i++) {
    picks[kept] = (uint32_t)i;
    kept += spans[i].count;
  }
  for (size_t c = 0; c < step->outs.size; c++) {
    ol_value *out = ol_output(worker, step, c);
    for (size_t i = 0; out && i < kept; i++)
      out[i] = spans[picks[i]].rows[c];
  }
  return ol_forward_kept(worker, step, kept, count);
}

/* `sizes` is the bitwise or of the spans' counts. */
static ol_status expand(ol_worker *worker, const ol_step *step, const ol_span *spans, size_t count,
                        uint32_t sizes) {
  if (step == worker->firing->direct)
    return ol_emit_spans(worker, spans, count);
  if (sizes <= 1)
    return continue_singly(worker, step, spans, count);
  if (step->outs.size == 1)
    return continue_spans(worker, step, spans, count, 1);
  return continue_spans(worker, step, spans, count, step->outs.size);
}

ol_status ol_step_expand(ol_worker *worker, const ol_step *step, size_t count) {
  const ol_value *handles = ol_input(worker, step, 0);
  ol_span *spans = ol_spans(worker, step);
  uint32_t sizes = 0;
  for (size_t i = 0; i < count; i++) {
    spans[i] = worker->handles[handles[i]];
    sizes |= spans[i].count;
  }
  return expand(worker, step, spans, count, sizes);
}

ol_status ol_step_probe(ol_worker *worker, const ol_step *step, size_t count) {
  const ol_access *access = step->accesses;
  ol_span *spans = ol_spans(worker, step);
  if (!access->index) {
    const ol_relation *whole = access->relation;
    for (size_t i = 0; i < count; i++)
      spans[i] = (ol_span){.rows = whole->flat.items, .count = (uint32_t)whole->size};
    return expand(worker, step, spans, count, (uint32_t)whole->size);
  }
  group_pointer *groups = group_room(worker, step + 1, 0); /* the next step is not at work yet */
  find_groups(worker, step, access->index, 0, count, groups);
  uint32_t sizes = 0;
  for (size_t i = 0; i < count; i++) {
    spans[i].rows = ol_group_rows(groups[i]);
    spans[i].count = groups[i]->count;
    sizes |= spans[i].count;
    __builtin_prefetch(spans[i].rows);
  }
  return expand(worker, step, spans, count, sizes);
}

ol_status ol_step_exists(ol_worker *worker, const ol_step *step, size_t count) {
  const ol_access *access = step->accesses;
  if (!access->index)
    return (access->relation->size > 0) != step->negated
               ? ol_forward_kept(worker, step, count, count)
               : OL_OK;
  group_pointer *groups = group_room(worker, step, 0);
  find_groups(worker, step, access->index, 0, count, groups);
  uint32_t *picks = ol_picks(worker, step);
  size_t kept = 0;
  for (size_t i = 0; i < count; i++) {
    picks[kept] = (uint32_t)i;
    kept += (groups[i]->count > 0) != step->negated;
  }
  return ol_forward_kept(worker, step, kept, count);
}

ol_status ol_step_member(ol_worker *worker, const ol_step *step, size_t count) {
  const ol_index *index = step->accesses->index;
  const ol_value *members = ol_input(worker, step, step->ins.size - 1);
  uint32_t *picks = ol_picks(worker, step);
  size_t kept = 0;
  const ol_set *only = NULL;
  if (index->layout.key_width == 0)
    OL_TRY(ol_group_need_set(index->dense, &only));
  group_pointer *groups = group_room(worker, step, 0);
  if (!only)
    find_groups(worker, step, index, 0, count, groups);
  for (size_t i = 0; i < count; i++) {
    bool found = only && ol_set_has(only, members[i]);
    if (!only)
      OL_TRY(ol_group_has(groups[i], members[i], &found));
    picks[kept] = (uint32_t)i;
    kept += found != step->negated;
  }
  return ol_forward_kept(worker, step, kept, count);
}

/* Writes the candidates that are in `group` to `kept`, which may be `candidates`. */
static ol_status narrow(const ol_group *group, const ol_value *candidates, size_t *count,
                        ol_value *kept) {
  const ol_set *set = NULL;
  OL_TRY(ol_group_need_set(group, &set));
  if (set) {
    *count = ol_set_filter(set, candidates, *count, kept);
    return OL_OK;
  }
  size_t found = 0;
  for (size_t i = 0; i < *count; i++) {
    ol_value candidate = kept[found] = candidates[i];
    found += ol_has_word(ol_group_rows(group), group->count, candidate);
  }
  *count = found;
  return OL_OK;
}

/* Continues a row by what its groups share, at the cost of the smallest. */
static ol_status intersect(ol_worker *worker, const ol_step *step, size_t *filled, size_t row) {
  const ol_group *least = group_room(worker, step, 0)[row];
  for (size_t w = 1; w < step->access_count; w++)
    if (group_room(worker, step, w)[row]->count < least->count)
      least = group_room(worker, step, w)[row];
  size_t count = least->count;
  if (count == 0)
    return OL_OK;
  OL_TRY(ol_worker_tick(worker, count));
  const ol_value *candidates = ol_group_rows(least);
  ol_value *common = ol_step_words(worker, step, count);
  if (!common)
    return OL_NO_MEMORY;
  for (size_t w = 0; w < step->access_count; w++)
    if (group_room(worker, step, w)[row] != least) {
      OL_TRY(narrow(group_room(worker, step, w)[row], candidates, &count, common));
      candidates = common;
    }
  return ol_continue_row(worker, step, filled, row, candidates, count, 1);
}

ol_status ol_step_intersect(ol_worker *worker, const ol_step *step, size_t count) {
  for (size_t w = 0, first = 0; w < step->access_count; w++) {
    const ol_index *index = step->accesses[w].index;
    find_groups(worker, step, index, first, count, group_room(worker, step, w));
    first += index->layout.key_width;
  }
  size_t filled = 0;
  for (size_t i = 0; i < count; i++)
    OL_TRY(intersect(worker, step, &filled, i));
  return ol_forward(worker, step, filled);
}
