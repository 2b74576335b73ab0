/* What the planner learns about the data. */
#ifndef OL_STORE_ESTIMATE_H
#define OL_STORE_ESTIMATE_H

#include "store/relation.h"

/* Estimates how many different values each column has, from a sample. */
ol_status ol_estimate_distinct(ol_context *context, const ol_relation *relation, size_t *distinct);

#endif
