/* Exact sums, which therefore do not depend on the order of their terms. Floats are kept as partial
 * sums that do not overlap (Shewchuk's expansions), and rounded once, at the end. */
#ifndef OL_EVAL_SUM_H
#define OL_EVAL_SUM_H

#include "base/parallel.h"
#include "eval/host.h"

/* All zeros is 0. */
typedef struct ol_sum {
  int64_t integer;
  struct ol_sum_rest *rest; /* whatever `integer` cannot take */
} ol_sum;

/* OL_BAD_INPUT if `value` is not a number. */
ol_status ol_sum_add(ol_sum *sum, ol_value value);
ol_status ol_sum_add_integer(ol_sum *sum, int64_t integer);
ol_status ol_sum_merge(ol_sum *sum, const ol_sum *other);

/* The sum, or if `divisor` is above 0, the mean. */
ol_status ol_sum_result(ol_context *context, const ol_host *host, ol_sum *sum, int64_t divisor,
                        ol_value *result);

void ol_sum_free(ol_sum *sum);

#endif
