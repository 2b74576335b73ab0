/* A relation that a stratum derives, with its rows in transit.
 *
 * A derived row first lies in the outbox of the worker that derived it. A merge moves it to the
 * relation, and, if it is new there, to `next`. With the next round that becomes `delta`, which the
 * recursive rules start from. */
#ifndef OL_EVAL_TARGET_H
#define OL_EVAL_TARGET_H

#include "store/change.h"

typedef struct ol_outbox {
  ol_runs runs;
  ol_relation *overflow; /* what `runs` held when it grew too large before a merge, as a set */
  ol_words flat;         /* whole rows, for a relation that is going to be flat */
  bool unchecked;        /* they may repeat */
  size_t checked_words;  /* how many there were after the repeats were last dropped */
  bool repetitive;       /* most were repeats then, so further rows go to `runs` */
} ol_outbox;

typedef struct ol_target {
  ol_relation *relation;
  uint32_t member; /* the column that its primary index should have as member */
  bool recursive;  /* some rule starts from its new rows */
  bool waiting;    /* it is the source of a gate, and its changes do not count */
  size_t rules;    /* that derive it */
  /* During a run: */
  ol_outbox **outboxes; /* one for each thread, made when needed */
  unsigned outbox_count;
  bool posted; /* since the last merge */
  ol_runs *delta;
  ol_runs *next;
} ol_target;

ol_status ol_target_begin(ol_target *target);
void ol_target_end(ol_target *target);

/* Makes sure that the workers from 0 to `count` - 1 have outboxes. */
ol_status ol_target_open(ol_target *target, unsigned count);

/* Empties the outboxes into the relation. */
ol_status ol_target_merge(ol_context *context, ol_inserter *inserter, ol_target *target);

/* Bounds an outbox that cannot be merged yet, by dropping its repeats. Any worker may call it. */
ol_status ol_outbox_compact(ol_outbox *outbox, const ol_relation *relation);

/* Drops the repeats among the flat rows, each time that they have grown by much. */
ol_status ol_outbox_check(ol_context *context, unsigned thread, ol_outbox *outbox, uint32_t width);

#endif
