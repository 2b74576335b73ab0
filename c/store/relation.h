/* A relation: a set of rows. */
#ifndef OL_STORE_RELATION_H
#define OL_STORE_RELATION_H

#include "base/parallel.h"
#include "store/rows.h"

typedef struct ol_relation ol_relation;

ol_status ol_relation_new(uint32_t arity, ol_relation **relation);
void ol_relation_free(ol_relation *relation);
uint32_t ol_relation_arity(const ol_relation *relation);
size_t ol_relation_size(const ol_relation *relation);

/* Adds the rows, and takes over their values, which came from ol_alloc, also on failure. Into an
 * empty relation nothing is copied. `distinct` promises that no row repeats. */
ol_status ol_relation_adopt(ol_context *context, ol_relation *relation, ol_rows *rows,
                            bool distinct);

/* All rows, in no particular order; but rows that an empty relation adopted as distinct come back
 * in their order, borrowed, until it changes. Give them to ol_rows_release afterwards. */
ol_status ol_relation_rows(ol_context *context, ol_relation *relation, ol_rows *rows);

#endif
