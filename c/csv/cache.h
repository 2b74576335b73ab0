/* One worker's memory of the values that it has interned, in front of the shared table of values.
 *
 * A key is the number, or the text up to 11 bytes, so a hit touches one cache line. For a longer
 * text it is a hash, and a hit is checked against the value. A full bucket forgets its oldest
 * entry. */
#ifndef OL_CSV_CACHE_H
#define OL_CSV_CACHE_H

#include "csv/split.h"
#include "value/value.h"

/* All zero is an empty cache. */
typedef struct ol_csv_cache {
  void *block;
  struct ol_csv_bucket *buckets;
  unsigned bits;
  size_t misses; /* since it last grew */
} ol_csv_cache;

/* Interns up to OL_CSV_BATCH cells, none escaped, as values of a kind that has text. The value of
 * cell i goes to values[i * stride]. */
ol_status ol_csv_intern(ol_csv_cache *cache, ol_kind kind, const char *text,
                        const ol_csv_cell *cells, size_t count, ol_value *values, size_t stride);

/* A float, or an integer that does not fit inline, and where its value goes. */
typedef struct ol_csv_word {
  union {
    int64_t integer;
    double real;
  };
  ol_kind kind;
  ol_value *value;
} ol_csv_word;

/* Interns up to OL_CSV_BATCH numbers. */
ol_status ol_csv_intern_words(ol_csv_cache *cache, const ol_csv_word *words, size_t count);

void ol_csv_cache_release(ol_csv_cache *cache);

#endif
