/* Reading the terms that the engine's Prolog side builds. */
#include "swi/handle.h"

bool ol_swi_read_list(term_t list, void *items, size_t *count, size_t size, ol_element_reader read,
                      void *argument) {
  size_t length = 0;
  if (!list || PL_skip_list(list, 0, &length) != PL_LIST)
    return list && PL_type_error("list", list);
  char *array = ol_alloc_zeroed(length, size);
  if (!array)
    return ol_swi_status(OL_NO_MEMORY);
  memcpy(items, &array, sizeof array);
  if (count)
    *count = length;
  term_t rest = PL_copy_term_ref(list);
  term_t element = PL_new_term_ref();
  for (size_t i = 0; i < length; i++)
    if (!rest || !element || !PL_get_list(rest, element, rest) ||
        !read(element, array + i * size, argument))
      return false;
  return true;
}

bool ol_swi_get_choice(term_t term, const char *const *names, unsigned *choice) {
  atom_t name = 0;
  const char *text = term && PL_get_name_arity_sz(term, &name, NULL) ? PL_atom_chars(name) : NULL;
  for (*choice = 0; text && names[*choice]; ++*choice)
    if (strcmp(text, names[*choice]) == 0)
      return true;
  return term && PL_domain_error(names[0], term);
}
