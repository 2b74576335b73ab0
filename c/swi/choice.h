/* Enumerations that Prolog spells as atoms. */
#ifndef OL_SWI_CHOICE_H
#define OL_SWI_CHOICE_H

#include "swi/swi.h"

#include <string.h>

/* The index of an atom among the names. Any other term raises a domain error. */
static inline bool ol_swi_get_choice(term_t term, const char *const *names, size_t count,
                                     size_t *index) {
  char *name = NULL;
  for (*index = 0; *index < count && PL_get_atom_chars(term, &name); ++*index)
    if (strcmp(name, names[*index]) == 0)
      return true;
  return PL_domain_error("choice", term);
}

#endif
