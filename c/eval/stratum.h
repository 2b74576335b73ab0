/* A stratum: rules that run together, semi-naively, to their fixpoint.
 *
 * A rule is planned when it first has rows to work on, once for each atom whose new rows it starts
 * from, and again when the relations that it reads have grown or shrunk by much. */
#ifndef OL_EVAL_STRATUM_H
#define OL_EVAL_STRATUM_H

#include "eval/fire.h"

typedef enum ol_schedule { OL_ON_NEW_ROWS, OL_EVERY_ROUND, OL_ONCE } ol_schedule;

/* A positive atom of a body. */
typedef struct ol_read {
  ol_relation *relation;
  ol_target *target; /* if the rule is recursive through it */
  bool needed;       /* the rule derives nothing while it is empty */
} ol_read;

typedef struct ol_variant {
  ol_plan *plan;
  size_t *sizes; /* of the reads, when it was made */
} ol_variant;

typedef struct ol_rule {
  ol_target *target;
  ol_schedule schedule;
  ol_read *reads;
  size_t read_count;
  ol_folds *folds;      /* NULL unless the head is a fold */
  ol_variant *variants; /* from everything, and then from the new rows of each read */
  unsigned caution;
  bool due; /* in the first round */
  size_t derived;
  size_t fresh;   /* counted only while profiling */
  double seconds; /* likewise */
} ol_rule;

/* Rows derived for `from` move on to `to`: after each round, when `goal` has seen them; or, without
 * a goal, when nothing else can be derived, lowest level first. */
typedef struct ol_gate {
  ol_target *from;
  ol_target *to;
  void *goal;
  int64_t level;
} ol_gate;

/* The host fills in the arrays, which come from ol_alloc_zeroed, and may stop half way. */
typedef struct ol_stratum {
  const ol_host *host;
  ol_target *targets;
  size_t target_count;
  ol_rule *rules;
  size_t rule_count;
  ol_gate *gates;
  size_t gate_count;
  void *after_round; /* a goal, or NULL */
  bool exact_rounds;
  /* Of the run under way, or the last one: */
  size_t round;
  const ol_rule *firing;    /* NULL between rules */
  const ol_target *growing; /* when it ended */
  ol_value culprit;         /* after OL_BAD_INPUT: the value that should have been a number */
} ol_stratum;

typedef struct ol_run_options {
  bool closed; /* the rows present are closed under the rules */
  bool profile;
  size_t budget;
  size_t max_rounds;
} ol_run_options;

ol_status ol_stratum_run(ol_context *context, ol_stratum *stratum, const ol_run_options *options);

/* During a run, the target to blame if it passes a bound. */
const ol_target *ol_stratum_growing(const ol_stratum *stratum);

/* Frees what the stratum holds, but not its relations. */
void ol_stratum_clear(ol_stratum *stratum);

#endif
