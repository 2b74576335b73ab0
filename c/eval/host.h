/* What the evaluator asks of the language that hosts it. It calls these on the calling thread. */
#ifndef OL_EVAL_HOST_H
#define OL_EVAL_HOST_H

#include "base/words.h"
#include "value/value.h"

struct ol_plan;

/* A goal's work for one batch. For each solution, the host adds to `results` the number of the row
 * and then the outputs. */
typedef struct ol_call {
  const ol_value *const *view; /* input i of row r is view[inputs[i]][r] */
  const uint32_t *inputs;
  size_t input_count;
  size_t output_count;
  const uint32_t *rows; /* those to solve */
  size_t count;
  ol_words results;
} ol_call;

/* Each function gets the `host` of the context. */
typedef struct ol_host {
  /* Plans a rule to start from the new rows of its atom number `delta`, from 1; or from none, for
   * 0. `caution` counts the plans for this rule that ended as OL_UNDECIDED. */
  ol_status (*plan)(void *host, size_t rule, size_t delta, unsigned caution, struct ol_plan **plan);
  ol_status (*call)(void *host, void *goal, ol_call *call);
  ol_status (*run_hook)(void *host, void *goal);
  /* The sum of any numbers, as a float if `inexact`; or their mean, if `divisor` is above 0. */
  ol_status (*sum)(void *host, const ol_words *numbers, bool inexact, int64_t divisor,
                   ol_value *result);
  void (*release_goal)(void *goal);
} ol_host;

#endif
