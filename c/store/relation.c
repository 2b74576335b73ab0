#include "store/relation.h"

#include "store/change.h"
#include "store/repeats.h"

#include <sched.h>

ol_status ol_relation_new(uint32_t arity, ol_relation **relation) {
  if (arity > OL_MAX_ARITY)
    return OL_TOO_LARGE;
  ol_relation *made = ol_alloc_zeroed(1, sizeof *made);
  if (!made)
    return OL_NO_MEMORY;
  made->arity = arity;
  made->width = OL_MAX(arity, 1);
  ol_layout_init(&made->flat_layout, made->width, NULL);
  ol_layout_around(&made->primary_layout, made->width, made->width - 1);
  *relation = made;
  return OL_OK;
}

void ol_relation_free(ol_relation *relation) {
  if (relation)
    ol_relation_clear(relation);
  ol_free(relation);
}

static void free_indexes(_Atomic(ol_index *) *link) {
  for (ol_index *index = atomic_exchange(link, NULL), *next = NULL; index; index = next) {
    next = index->next;
    ol_index_free(index);
  }
}

/* The index that has the rows, or NULL if they are flat. */
static ol_index *holder(const ol_relation *relation) {
  return relation->flat.size > 0 ? NULL : relation->indexes;
}

void ol_relation_drop_caches(ol_relation *relation) {
  ol_index *kept = holder(relation);
  free_indexes(kept ? &kept->next : &relation->indexes);
}

void ol_relation_clear(ol_relation *relation) {
  relation->primary = NULL;
  free_indexes(&relation->indexes);
  ol_words_free(&relation->flat);
  relation->version += relation->size > 0;
  relation->size = 0;
}

void ol_relation_enter(ol_relation *relation) {
  for (relation->readers++; relation->shedding; relation->readers++) {
    relation->readers--;
    while (relation->shedding)
      sched_yield();
  }
}

void ol_relation_shed(ol_relation *relation) {
  if (relation->flat.size == 0 || relation->in_order || !relation->indexes)
    return;
  relation->shedding = true;
  if (relation->readers == 0)
    ol_words_free(&relation->flat);
  relation->shedding = false;
}

void ol_relation_keep(ol_relation *relation, const uint8_t *modes) {
  bool in_key[OL_MAX_ARITY] = {false};
  for (uint32_t column = 0; column < relation->arity; column++) {
    relation->modes[column] = modes[column];
    in_key[column] = modes[column] == OL_KEY;
    relation->keeps |= !in_key[column];
  }
  if (relation->keeps)
    ol_layout_init(&relation->primary_layout, relation->width, in_key);
}

void ol_relation_choose_member(ol_relation *relation, uint32_t column) {
  if (!relation->primary && !relation->keeps)
    ol_layout_around(&relation->primary_layout, relation->width, column);
}

void ol_relation_source(const ol_relation *relation, ol_source *source) {
  const ol_index *index = holder(relation);
  if (index)
    ol_source_index(source, index);
  else
    ol_source_array(source, &relation->flat_layout, NULL, relation->flat.items, relation->size);
}

ol_index *ol_relation_find_index(const ol_relation *relation, const ol_layout *layout) {
  ol_index *index = relation->indexes;
  while (index && !ol_same_layout(&index->layout, layout))
    index = index->next;
  return index;
}

/* Links `built` in, unless another thread has linked its like, and returns the one that stays. */
static ol_index *publish(ol_relation *relation, ol_index *built) {
  _Atomic(ol_index *) *link = &relation->indexes;
  for (ol_index *present = NULL; !atomic_compare_exchange_strong(link, &present, built);) {
    if (ol_same_layout(&present->layout, &built->layout)) {
      ol_index_free(built);
      return present;
    }
    link = &present->next;
    present = NULL;
  }
  return built;
}

ol_status ol_relation_index(ol_context *context, ol_relation *relation, const ol_layout *layout,
                            const ol_index **index) {
  *index = ol_relation_find_index(relation, layout);
  if (*index)
    return OL_OK;
  ol_merge merge = {.index = ol_index_new(layout), .known_new = true};
  if (!merge.index)
    return OL_NO_MEMORY;
  ol_merger merger = {0};
  ol_source source;
  ol_relation_source(relation, &source);
  ol_status status = ol_merge_source(context, &merger, &merge, &source);
  ol_merger_free(&merger);
  if (status == OL_OK)
    *index = publish(relation, merge.index);
  else
    ol_index_free(merge.index);
  return status;
}

ol_status ol_relation_unflatten(ol_context *context, ol_relation *relation) {
  if (relation->primary)
    return OL_OK;
  const ol_index *wanted = NULL;
  OL_TRY(ol_relation_index(context, relation, &relation->primary_layout, &wanted));
  _Atomic(ol_index *) *link = &relation->indexes;
  while (*link != wanted)
    link = &atomic_load(link)->next;
  ol_index *primary = *link;
  *link = atomic_load(&primary->next);
  primary->next = atomic_load(&relation->indexes);
  relation->indexes = relation->primary = primary;
  ol_words_free(&relation->flat);
  return OL_OK;
}

static ol_status adopt_flat(ol_relation *relation, ol_rows *rows, bool in_order) {
  size_t words = rows->count * rows->width;
  ol_relation_drop_caches(relation);
  if (relation->size > 0) {
    OL_TRY(ol_words_append(&relation->flat, rows->values, words));
  } else {
    ol_relation_clear(relation);
    ol_value *fitted = ol_resize(rows->values, words, sizeof *fitted);
    if (!fitted)
      return OL_NO_MEMORY;
    relation->flat = (ol_words){fitted, words, words};
    rows->values = NULL;
  }
  relation->in_order = in_order;
  relation->size += rows->count;
  relation->version++;
  return OL_OK;
}

/* Gives rows without columns the one that is stored. */
static ol_status pad(ol_rows *rows) {
  ol_value *zeros = ol_resize(rows->values, rows->count, sizeof *zeros);
  if (!zeros)
    return OL_NO_MEMORY;
  for (size_t i = 0; i < rows->count; i++)
    zeros[i] = ol_inline(0);
  rows->values = zeros;
  rows->width = 1;
  return OL_OK;
}

static ol_status adopt(ol_context *context, ol_relation *relation, ol_rows *rows, bool distinct) {
  if (rows->width == 0)
    OL_TRY(pad(rows));
  if (relation->bag)
    return adopt_flat(relation, rows, true);
  if (relation->size == 0 && !relation->keeps) {
    if (!distinct)
      OL_TRY(ol_drop_repeats(context, rows));
    return adopt_flat(relation, rows, distinct);
  }
  ol_source source;
  ol_source_array(&source, &relation->flat_layout, NULL, rows->values, rows->count);
  return ol_relation_insert(context, relation, &source);
}

ol_status ol_relation_adopt(ol_context *context, ol_relation *relation, ol_rows *rows,
                            bool distinct) {
  ol_status status = rows->count > 0 ? adopt(context, relation, rows, distinct) : OL_OK;
  ol_rows_release(rows);
  return status;
}

static ol_status copy_span(void *argument, const ol_layout *layout, const ol_span *span) {
  ol_rows *rows = argument;
  for (size_t row = 0; row < span->count; row++)
    ol_span_row(layout, span, row, rows->values + rows->count++ * ol_layout_width(layout));
  return OL_OK;
}

static ol_status read_rows(ol_context *context, const ol_relation *relation, ol_rows *rows) {
  if (relation->flat.size > 0) {
    ol_share(relation->flat.items);
    *rows = (ol_rows){relation->flat.items, relation->size, relation->arity, true};
    return OL_OK;
  }
  *rows = (ol_rows){.values = ol_alloc(relation->size, relation->width * sizeof(ol_value)),
                    .width = relation->arity};
  if (!rows->values)
    return OL_NO_MEMORY;
  ol_source source;
  ol_relation_source(relation, &source);
  ol_status status = ol_source_visit(context, &source, copy_span, rows);
  if (status != OL_OK)
    ol_rows_release(rows);
  return status;
}

ol_status ol_relation_rows(ol_context *context, ol_relation *relation, ol_rows *rows) {
  ol_relation_enter(relation);
  ol_status status = read_rows(context, relation, rows);
  ol_relation_leave(relation);
  return status;
}
