/* Moving rows into an index: first into runs by shard, then each shard by one thread. */
#ifndef OL_STORE_MERGE_H
#define OL_STORE_MERGE_H

#include "base/parallel.h"
#include "store/members.h"
#include "store/scan.h"

/* What a column of a relation that keeps extremes is for. */
typedef enum ol_mode { OL_KEY, OL_KEEP_MIN, OL_KEEP_MAX } ol_mode;

/* Working memory for merges, one part for each thread. All zeros is ready for use. */
typedef struct ol_merger {
  struct ol_merge_worker *workers;
  unsigned count;
} ol_merger;

void ol_merger_free(ol_merger *merger);

typedef struct ol_merge {
  ol_index *index;
  ol_runs *const *candidates; /* emptied, also on failure */
  size_t candidate_count;
  size_t later_rows;    /* that further merges are going to bring */
  bool known_new;       /* no candidate repeats or is in the index; else rows have width 1, or: */
  const uint8_t *modes; /* an ol_mode for each column, if each group is one row of best values */
  ol_runs *fresh;       /* if not NULL, receives the rows that came in */
  ol_runs *gone;        /* if not NULL, receives the rows that better ones replaced */
  bool changed;         /* the result */
} ol_merge;

/* On failure the index is sound, but may hold rows that `fresh` lacks. */
ol_status ol_merge_run(ol_context *context, ol_merger *merger, ol_merge *merge);

/* Merges all rows of `source`, a share at a time, in the place of merge->candidates. */
ol_status ol_merge_source(ol_context *context, ol_merger *merger, ol_merge *merge,
                          ol_source *source);

/* Whether `a` is better than `b`. Values that tie in key order, as 1 and 1.0, go by standard order,
 * so that the best one does not depend on which came first. */
bool ol_is_better(ol_mode mode, ol_value a, ol_value b);

#endif
