/* Firing one plan: cutting its source into morsels for the workers, and merging as they fill up. */
#ifndef OL_EVAL_FIRE_H
#define OL_EVAL_FIRE_H

#include "eval/worker.h"

/* The workers and the bounds of one run. */
typedef struct ol_crew {
  ol_context *context;
  const ol_host *host;
  bool exact_rounds;  /* nothing is merged before the end of a round */
  size_t budget;      /* rows that may still be derived */
  ol_value culprit;   /* after OL_BAD_INPUT: the value that should have been a number */
  ol_worker *workers; /* one for each thread of the context */
  ol_inserter inserter;
  ol_firing firing;
} ol_crew;

ol_status ol_crew_begin(ol_crew *crew);
void ol_crew_end(ol_crew *crew);

typedef struct ol_shot {
  ol_plan *plan;
  ol_target *target;
  const ol_target *from; /* whose delta the plan starts from, or NULL */
  const ol_folds *folds; /* NULL unless the head is a fold */
  bool alone;            /* nothing else derives rows for the target in this round */
  size_t derived;        /* the result */
} ol_shot;

/* Leaves the derived rows in the target or its outboxes. After OL_UNDECIDED, another plan for the
 * same rule may be fired in its place. */
ol_status ol_fire(ol_crew *crew, ol_shot *shot);

#endif
