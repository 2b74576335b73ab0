/* Aggregation in one pass. Each worker fills a table of groups, and the tables are then merged. */
#ifndef OL_EVAL_FOLD_H
#define OL_EVAL_FOLD_H

#include "eval/sum.h"

typedef enum ol_fold_kind {
  OL_FOLD_COUNT,
  OL_FOLD_SUM,
  OL_FOLD_MEAN,
  OL_FOLD_MIN,
  OL_FOLD_MAX,
  OL_FOLD_LIST,
  OL_FOLD_SET,
} ol_fold_kind;

typedef struct ol_folds {
  size_t key_width;
  ol_words kinds; /* an ol_fold_kind for each fold */
} ol_folds;

/* Groups are numbered as they appear. All zeros, but for `folds`, is an empty table. */
typedef struct ol_fold_table {
  const ol_folds *folds;
  struct ol_fold_slot *slots;
  size_t slot_count;
  size_t groups;
  ol_words keys;
  union ol_total *totals; /* for each group, the state of each fold */
  size_t total_capacity;
  ol_value culprit; /* after OL_BAD_INPUT: the value that should have been a number */
} ol_fold_table;

void ol_fold_table_free(ol_fold_table *table);

/* Finds or makes the group of each row. `keys` has an array for each column of the key. */
ol_status ol_fold_locate(ol_fold_table *table, const ol_value *const *keys, size_t count,
                         uint32_t *groups);

/* Adds solutions to their groups. `values` has an array for each fold. */
ol_status ol_fold_add(ol_fold_table *table, const uint32_t *groups, const ol_value *const *values,
                      size_t count);

/* Leaves `other` empty. */
ol_status ol_fold_merge(ol_context *context, ol_fold_table *table, ol_fold_table *other);

/* Writes the keys and results of a group to `row`. `exists` is false if some fold has no value. */
ol_status ol_fold_row(ol_context *context, const ol_host *host, ol_fold_table *table, size_t group,
                      ol_value *row, bool *exists);

#endif
