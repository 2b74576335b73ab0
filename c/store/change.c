#include "store/change.h"

enum { FEW_ROWS = 4 };

void ol_inserter_free(ol_inserter *inserter) {
  ol_merger_free(&inserter->merger);
  ol_runs_free(&inserter->latest);
  ol_runs_free(&inserter->gone);
}

static void remove_row(ol_group *group, size_t row, size_t width) {
  ol_value *rows = ol_group_rows(group);
  ol_set *set = ol_group_set(group);
  if (set)
    ol_set_remove(set, rows[row]);
  if (row < --group->count)
    ol_copy_words(rows + row * width, rows + group->count * width, width);
}

static size_t find_row(const ol_value *rows, size_t count, const ol_value *row, size_t width) {
  if (width == 1)
    return ol_find_word(rows, count, *row);
  size_t i = 0;
  while (i < count && !ol_same_words(rows + i * width, row, width))
    i++;
  return i;
}

static void remove_few(ol_group *group, const ol_span *doomed, size_t width) {
  for (size_t i = 0; i < doomed->count; i++) {
    size_t row = find_row(ol_group_rows(group), group->count, doomed->rows + i * width, width);
    if (row < group->count)
      remove_row(group, row, width);
  }
}

/* The slot that holds the number, plus 1, of `row` among the doomed; or the free one for it. */
static uint32_t *doomed_slot(uint32_t *table, size_t mask, const ol_span *doomed,
                             const ol_value *row, size_t width) {
  size_t slot = ol_hash_words(row, width) & mask;
  while (table[slot] && !ol_same_words(doomed->rows + (table[slot] - 1) * width, row, width))
    slot = (slot + 1) & mask;
  return &table[slot];
}

static ol_status remove_many(ol_group *group, const ol_span *doomed, size_t width) {
  size_t slots = ol_power_of_two(4 * (size_t)doomed->count);
  uint32_t *table = ol_alloc_zeroed(slots, sizeof *table);
  if (!table)
    return OL_NO_MEMORY;
  for (uint32_t i = 0; i < doomed->count; i++)
    *doomed_slot(table, slots - 1, doomed, doomed->rows + i * width, width) = i + 1;
  for (size_t row = group->count; row-- > 0;)
    if (*doomed_slot(table, slots - 1, doomed, ol_group_rows(group) + row * width, width))
      remove_row(group, row, width);
  ol_free(table);
  return OL_OK;
}

static ol_status remove_span(void *argument, const ol_layout *layout, const ol_span *doomed) {
  ol_index *index = argument;
  ol_group *group = (ol_group *)ol_index_find(index, doomed->key, layout->key_width);
  size_t before = group->count;
  if (before == 0)
    return OL_OK;
  size_t few = layout->row_width == 1 ? FEW_ROWS * FEW_ROWS : FEW_ROWS;
  if (doomed->count <= OL_MIN(few, ol_tuning.linear_rows))
    remove_few(group, doomed, layout->row_width);
  else
    OL_TRY(remove_many(group, doomed, layout->row_width));
  index->rows -= before - group->count;
  if (group->count == 0)
    ol_index_drop(index, doomed->key, group);
  return OL_OK;
}

/* Groups the doomed rows like the index, so that each of its groups is passed over once. */
static ol_status remove_from_index(ol_context *context, ol_merger *merger, ol_index *index,
                                   ol_source *doomed) {
  ol_merge merge = {.index = ol_index_new(&index->layout), .known_new = true};
  ol_status status = merge.index ? ol_merge_source(context, merger, &merge, doomed) : OL_NO_MEMORY;
  if (status == OL_OK) {
    ol_source grouped;
    ol_source_index(&grouped, merge.index);
    status = ol_source_visit(context, &grouped, remove_span, index);
  }
  ol_index_free(merge.index);
  return status;
}

static ol_status update_caches(ol_context *context, ol_inserter *inserter, ol_relation *relation) {
  for (ol_index *index = relation->primary->next; index; index = index->next) {
    ol_source source;
    ol_source_runs(&source, &relation->primary_layout, &inserter->latest);
    ol_merge merge = {.index = index, .known_new = true};
    OL_TRY(ol_merge_source(context, &inserter->merger, &merge, &source));
    ol_source_runs(&source, &relation->primary_layout, &inserter->gone);
    if (source.rows > 0)
      OL_TRY(remove_from_index(context, &inserter->merger, index, &source));
  }
  return OL_OK;
}

/* `merge` has candidates, unless there is a `source`. */
static ol_status insert(ol_context *context, ol_inserter *inserter, ol_relation *relation,
                        ol_merge *merge, ol_source *source) {
  OL_TRY(ol_relation_unflatten(context, relation));
  ol_runs *fresh = merge->fresh;
  bool cached = relation->primary->next != NULL;
  merge->index = relation->primary;
  merge->modes = relation->keeps ? relation->modes : NULL;
  merge->fresh = cached ? &inserter->latest : fresh;
  merge->gone = cached ? &inserter->gone : NULL;
  ol_status status = source ? ol_merge_source(context, &inserter->merger, merge, source)
                            : ol_merge_run(context, &inserter->merger, merge);
  relation->size = relation->primary->rows;
  relation->version += merge->changed;
  if (!cached)
    return status;
  if (status == OL_OK)
    status = update_caches(context, inserter, relation);
  if (status == OL_OK && fresh)
    status = ol_runs_move(fresh, &inserter->latest);
  if (status != OL_OK)
    ol_relation_drop_caches(relation);
  ol_runs_clear(&inserter->latest);
  ol_runs_clear(&inserter->gone);
  return status;
}

ol_status ol_insert_runs(ol_context *context, ol_inserter *inserter, ol_relation *relation,
                         ol_runs *const *candidates, size_t count, ol_runs *fresh) {
  ol_merge merge = {.candidates = candidates, .candidate_count = count, .fresh = fresh};
  return insert(context, inserter, relation, &merge, NULL);
}

ol_status ol_insert_source(ol_context *context, ol_inserter *inserter, ol_relation *relation,
                           ol_source *source, ol_runs *fresh) {
  ol_merge merge = {.fresh = fresh};
  return source->rows > 0 ? insert(context, inserter, relation, &merge, source) : OL_OK;
}

ol_status ol_relation_insert(ol_context *context, ol_relation *relation, ol_source *source) {
  ol_inserter inserter = {0};
  ol_status status = ol_insert_source(context, &inserter, relation, source, NULL);
  ol_inserter_free(&inserter);
  return status;
}

ol_status ol_relation_remove(ol_context *context, ol_relation *relation, ol_relation *rows) {
  if (relation->size == 0 || rows->size == 0)
    return OL_OK;
  OL_TRY(ol_relation_unflatten(context, relation));
  ol_merger merger = {0};
  ol_status status = OL_OK;
  ol_index *primary = relation->primary;
  for (ol_index *index = relation->indexes; index && status == OL_OK; index = index->next) {
    ol_source source;
    ol_relation_source(rows, &source);
    status = remove_from_index(context, &merger, index, &source);
  }
  ol_merger_free(&merger);
  if (status != OL_OK)
    ol_relation_drop_caches(relation);
  relation->version += relation->size != primary->rows;
  relation->size = primary->rows;
  return status;
}

typedef struct survivors {
  const ol_index *primary;
  ol_runs runs;
} survivors;

static ol_status keep_present(void *argument, const ol_layout *layout, const ol_span *span) {
  survivors *kept = argument;
  const ol_group *group = ol_index_find(kept->primary, span->key, layout->key_width);
  size_t width = layout->row_width;
  for (const ol_value *row = span->rows; row < span->rows + span->count * width; row += width) {
    bool present = false;
    if (width == 1)
      OL_TRY(ol_group_has(group, *row, &present));
    else
      present = find_row(ol_group_rows(group), group->count, row, width) < group->count;
    if (!present)
      continue;
    ol_value *words = ol_runs_extend(&kept->runs, span->key, layout->key_width, 1, width);
    if (!words)
      return OL_NO_MEMORY;
    ol_copy_words(words, row, width);
  }
  return OL_OK;
}

ol_status ol_runs_keep_present(ol_context *context, const ol_relation *relation, ol_runs *runs) {
  survivors kept = {.primary = relation->primary};
  ol_source source;
  ol_source_runs(&source, &relation->primary_layout, runs);
  ol_status status = kept.primary ? ol_source_visit(context, &source, keep_present, &kept) : OL_OK;
  ol_runs_clear(runs);
  if (status == OL_OK)
    status = ol_runs_move(runs, &kept.runs);
  ol_runs_free(&kept.runs);
  return status;
}
