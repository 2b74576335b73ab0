/* A relation: a set of rows.
 *
 * Rows that arrive all at once stay flat, in one array. With the first change after that, they move
 * to the primary index, which finds repeats: its key is all columns but one, the member. Any other
 * index is a cache, built on request and kept in step. Flat rows whose order nobody relies on may
 * also be given up for the first index that is built.
 *
 * Threads may read a relation side by side, and ask for indexes as they do. A change needs it
 * alone. After a failed change it is sound, and has some of the change. */
#ifndef OL_STORE_RELATION_H
#define OL_STORE_RELATION_H

#include "store/merge.h"

typedef struct ol_relation {
  uint32_t arity;
  uint32_t
      width;  /* the arity, but at least 1: the row without columns is stored as the integer 0 */
  bool bag;   /* always flat, and rows may repeat */
  bool keeps; /* one row for each key of the primary index, by `modes` */
  uint8_t modes[OL_MAX_ARITY];
  size_t size;
  uint64_t version;    /* grows with each change */
  ol_words flat;       /* all rows; or none, and the first index is the one to keep */
  bool in_order;       /* the flat rows were adopted as distinct */
  atomic_uint readers; /* see ol_relation_enter */
  atomic_bool shedding;
  ol_index *primary; /* the first of `indexes`, or NULL */
  _Atomic(ol_index *) indexes;
  ol_layout flat_layout;
  ol_layout primary_layout;
} ol_relation;

ol_status ol_relation_new(uint32_t arity, ol_relation **relation);
void ol_relation_free(ol_relation *relation);
void ol_relation_clear(ol_relation *relation);

/* For an empty relation: `modes` has an ol_mode for each column. */
void ol_relation_keep(ol_relation *relation, const uint8_t *modes);

/* Picks the member column, unless the primary index exists or the relation keeps extremes. */
void ol_relation_choose_member(ol_relation *relation, uint32_t column);

static inline uint32_t ol_relation_arity(const ol_relation *relation) {
  return relation->arity;
}

static inline size_t ol_relation_size(const ol_relation *relation) {
  return relation->size;
}

/* Adds the rows, and takes over their values, which came from ol_alloc, also on failure. Into an
 * empty relation nothing is copied. `distinct` promises that no row repeats. */
ol_status ol_relation_adopt(ol_context *context, ol_relation *relation, ol_rows *rows,
                            bool distinct);

/* All rows, in no particular order; but rows that an empty relation adopted as distinct come back
 * in their order, borrowed, until it changes. They stay valid until ol_rows_release. */
ol_status ol_relation_rows(ol_context *context, ol_relation *relation, ol_rows *rows);

/* Reads all rows, from the storage that is best for that. */
void ol_relation_source(const ol_relation *relation, ol_source *source);

/* The index with this layout, or NULL. */
ol_index *ol_relation_find_index(const ol_relation *relation, const ol_layout *layout);

/* The index with this layout, built if need be. It lives until the relation is cleared, or a change
 * to it fails or finds it flat. */
ol_status ol_relation_index(ol_context *context, ol_relation *relation, const ol_layout *layout,
                            const ol_index **index);

/* Brackets any reading that another thread's ol_relation_shed might meet. */
void ol_relation_enter(ol_relation *relation);
static inline void ol_relation_leave(ol_relation *relation) {
  relation->readers--;
}

/* Frees the flat rows, if an index has them too and no thread is reading. */
void ol_relation_shed(ol_relation *relation);

/* Frees the indexes that are caches. */
void ol_relation_drop_caches(ol_relation *relation);

/* Makes sure that there is a primary index. */
ol_status ol_relation_unflatten(ol_context *context, ol_relation *relation);

#endif
