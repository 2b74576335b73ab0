/* Changing a relation, at a cost that follows the size of the change. */
#ifndef OL_STORE_CHANGE_H
#define OL_STORE_CHANGE_H

#include "store/relation.h"

/* Working memory for a series of insertions. All zeros is ready for use. */
typedef struct ol_inserter {
  ol_merger merger;
  ol_runs latest; /* rows on their way to the caches */
  ol_runs gone;
} ol_inserter;

void ol_inserter_free(ol_inserter *inserter);

/* Both add rows to a relation that is no bag, and those that were new to `fresh`, unless that is
 * NULL. Runs are in the relation's primary layout. The candidates are emptied. */
ol_status ol_insert_runs(ol_context *context, ol_inserter *inserter, ol_relation *relation,
                         ol_runs *const *candidates, size_t count, ol_runs *fresh);
ol_status ol_insert_source(ol_context *context, ol_inserter *inserter, ol_relation *relation,
                           ol_source *source, ol_runs *fresh);

/* ol_insert_source, just once. */
ol_status ol_relation_insert(ol_context *context, ol_relation *relation, ol_source *source);

/* Removes the rows of `rows`, another relation of the same arity, from one that is no bag. */
ol_status ol_relation_remove(ol_context *context, ol_relation *relation, ol_relation *rows);

/* Drops from `runs`, in the primary layout, the rows that the relation no longer has. */
ol_status ol_runs_keep_present(ol_context *context, const ol_relation *relation, ol_runs *runs);

#endif
