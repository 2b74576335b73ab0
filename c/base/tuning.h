/* The thresholds that choose between a fast path and the general one. No setting changes an
 * answer: the tests move each to its ends, to force its path on and off. */
#ifndef OL_BASE_TUNING_H
#define OL_BASE_TUNING_H

#include <stdbool.h>
#include <stddef.h>

/* X(name, default). Any value from 0 to SIZE_MAX is valid for each. */
#define OL_TUNINGS(X)                                                                              \
  X(parallel_rows, 4096)     /* less work than this stays on the calling thread */                 \
  X(morsel_rows, 1U << 15U)  /* the most rows that a worker takes from a scan at a time */         \
  X(batch_rows, 512)         /* rows that pass from step to step at a time */                      \
  X(flush_words, 1U << 18U)  /* derived words that a worker holds before they are merged */        \
  X(dense_slack, 4)          /* directory slots per key that direct addressing may spend */        \
  X(linear_rows, 64)         /* groups up to this size are searched, not given a set */            \
  X(bitmap_slack, 128)       /* bits per member that a group's bitmap may spend */                 \
  X(scratch_bits, 16)        /* the table that finds repeats in one group has 2^this slots */      \
  X(direct_runs, 1)          /* whether a join hands whole groups to the head */                   \
  X(lent_rows, 16)           /* a group of new rows this large is lent to the head, not copied */  \
  X(shed_words, 1U << 18U)   /* flat rows beyond this are freed once an index has them too */      \
  X(narrow_columns, 2)       /* a wider head outside a recursion drops its repeats at the end */   \
  X(linked_joins, 1)         /* whether recursive rules are cut to project early */                \
  X(repeat_slots, 1U << 13U) /* slots of the cache that drops repeats within a join */             \
  X(replan_factor, 8)        /* growth of a relation after which its rules are planned again */    \
  X(rescans, 6)              /* passes over a group after which it gets a lasting set */           \
  X(cached_answers, 32)      /* a call with more answers than this keeps them sorted */            \
  X(sweep_values, 1U << 16U) /* new values after which unused ones are collected */                \
  X(attempt_rows, 4096)      /* rows of a whole relation that a bound call pays for */             \
  X(maintained_percent, 12)  /* share of a stratum's rows that an update may derive */             \
  X(compared_rows, 65536)    /* a smaller result is compared with the one it replaces */           \
  X(released_rows, 4096)     /* a larger helper relation is freed after its last use */            \
  X(radix_rows, 256)         /* fewer rows than this are sorted by comparison */                   \
  X(sort_rows, 1U << 16U)    /* rows that one worker sorts or ranks at a time */                   \
  X(rows_per_tie, 32)        /* with ties rarer than this, a sort ends by comparison */            \
  X(rows_per_selected, 4)    /* a partial sort needs this many rows for each that it keeps */      \
  X(scanned_bytes, 0)        /* less text than this is split into cells byte by byte */            \
  X(chunk_bytes, 1U << 18U)  /* bytes of a data file that a worker parses at a time */

typedef struct ol_tunings {
#define OL_TUNING_FIELD(name, initial) size_t name;
  OL_TUNINGS(OL_TUNING_FIELD)
#undef OL_TUNING_FIELD
} ol_tunings;

extern ol_tunings ol_tuning;

/* The setting numbered `i` and its name, or NULL past the last. */
size_t *ol_tuning_at(size_t i, const char **name);

#endif
