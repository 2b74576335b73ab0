/* Recursion through order: from steps to entries. */
#ifndef OL_ORDER_RESOLVE_H
#define OL_ORDER_RESOLVE_H

#include "order/derivations.h"

/* The entries of one table, from ol_alloc: its steps, with each link replaced by an integer that is
 * in the order of the linked entries. The derivations have no endless cycle. */
ol_status ol_resolve(ol_context *context, const ol_derivations *derivations, uint32_t table,
                     ol_rows *entries);

#endif
