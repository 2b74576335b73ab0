/* Reading the specifications that Prolog passes as terms. */
#ifndef OL_SWI_TERMS_H
#define OL_SWI_TERMS_H

#include "swi/swi.h"

/* The arguments of a compound of this arity, in new references from `*first` on. */
static inline bool ol_swi_get_arguments(term_t term, size_t arity, term_t *first) {
  size_t found = 0;
  if (!PL_get_name_arity(term, NULL, &found) || found != arity)
    return PL_domain_error("specification", term);
  *first = PL_new_term_refs((int)arity);
  for (size_t i = 0; *first && i < arity; i++)
    (void)_PL_get_arg(i + 1, term, *first + i);
  return *first != 0;
}

static inline bool ol_swi_get_below(term_t term, size_t bound, uint32_t *number) {
  size_t found = 0;
  if (!PL_get_size_ex(term, &found))
    return false;
  *number = (uint32_t)found;
  return found < bound || PL_domain_error("index", term);
}

/* Argument `i` of a compound, in a new reference; 0 on failure. */
static inline term_t ol_swi_argument(term_t compound, size_t i) {
  term_t argument = PL_new_term_ref();
  return argument && PL_get_arg_sz(i, compound, argument) ? argument : 0;
}

/* Allocates a zeroed item of `size` bytes for each element of `list`, and calls `read` on each
 * element with its item. `*items` is set even on failure; `count` may be NULL. */
typedef bool (*ol_element_reader)(term_t element, void *item, void *argument);
bool ol_swi_read_list(term_t list, void *items, size_t *count, size_t size, ol_element_reader read,
                      void *argument);

/* The position of the term's name in `names`, which ends in NULL. */
bool ol_swi_get_choice(term_t term, const char *const *names, unsigned *choice);

bool ol_swi_unify_values(term_t list, const ol_value *values, size_t count);

/* The rows of a relation, for ol_rows_release. */
bool ol_swi_get_rows(ol_context *context, term_t relation, ol_rows *rows);

#endif
