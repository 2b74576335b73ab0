/* The answers to one call: a sorted copy of the matching rows, which outlives any change to the
 * relation. A pattern has a word for each column: a value, or OL_NO_VALUE where it is open. */
#ifndef OL_STORE_ANSWERS_H
#define OL_STORE_ANSWERS_H

#include "store/relation.h"

#include <pthread.h>

/* Large results, kept for as long as the relation's version stays. */
typedef struct ol_answer_cache {
  pthread_mutex_t lock;
  uint64_t version;
  struct ol_cached_answers **buckets;
  size_t bucket_count;
  size_t count;
} ol_answer_cache;

void ol_answer_cache_init(ol_answer_cache *cache);
void ol_answer_cache_clear(ol_answer_cache *cache);

/* The open columns of the rows that match, in standard order. If there is one row at most, it goes
 * to `single`, which has room for it, and `answers->values` is NULL. Without a context, the
 * result is OL_UNDECIDED where an index has to be built, or many rows sorted. */
ol_status ol_relation_answers(ol_context *context, ol_relation *relation, ol_answer_cache *cache,
                              const ol_value *pattern, ol_value *single, ol_rows *answers);

#endif
