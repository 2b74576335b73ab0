/* Recursion through order: how the facts of some ordered predicates derive from each other.
 *
 * A step is one way to derive a fact: a row with the fact's arguments, partition and key. Where the
 * key has the row number of a fact of the same recursion, the step has a link, a value that names
 * that fact. A step gives an entry for each choice of entries of the facts that it links to. */
#ifndef OL_ORDER_DERIVATIONS_H
#define OL_ORDER_DERIVATIONS_H

#include "base/words.h"
#include "order/distinct.h"
#include "order/ordering.h"

/* The steps of one predicate. */
typedef struct ol_steps {
  ol_ordering ordering;     /* the steps, and the fields by which entries compare */
  uint32_t fact_column;     /* names the step's own fact */
  bool links[OL_MAX_ARITY]; /* the columns that hold links, or `absent` */
  bool is_set;              /* a fact keeps only the least of its first entries */
} ol_steps;

typedef struct ol_derivation {
  const ol_value *row;
  uint32_t table; /* which ol_steps */
  uint32_t fact;
} ol_derivation;

/* For each fact, a list of steps: those of fact f lie from starts[f] up to starts[f + 1]. */
typedef struct ol_step_lists {
  uint32_t *starts;
  uint32_t *steps;
} ol_step_lists;

typedef struct ol_derivations {
  const ol_steps *tables;
  ol_derivation *steps;
  uint32_t step_count;
  ol_distinct facts;
  ol_step_lists own;  /* the steps that derive a fact */
  ol_step_lists uses; /* those that link to it, side by side once for each such link */
} ol_derivations;

/* Every link must name a fact of the tables. Free the result also on failure. */
ol_status ol_derivations_build(ol_context *context, const ol_steps *tables, size_t table_count,
                               ol_derivations *derivations);
void ol_derivations_free(ol_derivations *derivations);

typedef struct ol_links {
  uint32_t count;
  uint32_t columns[OL_MAX_ARITY];
  uint32_t facts[OL_MAX_ARITY];
} ol_links;

void ol_step_links(const ol_derivations *derivations, uint32_t step, ol_links *links);

static inline bool ol_is_set_step(const ol_derivations *derivations, uint32_t step) {
  return derivations->tables[derivations->steps[step].table].is_set;
}

/* Looks for a cycle that no set interrupts, which would give entries without end. Appends its steps
 * to `cycle`: each links to the fact of the next. */
ol_status ol_find_endless_cycle(ol_context *context, const ol_derivations *derivations,
                                ol_words *cycle);

#endif
