#include "swi/terms.h"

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

bool ol_swi_unify_values(term_t list, const ol_value *values, size_t count) {
  term_t tail = PL_copy_term_ref(list);
  term_t head = PL_new_term_ref();
  bool ok = tail && head;
  for (size_t i = 0; ok && i < count; i++)
    ok = PL_unify_list(tail, head, tail) && ol_swi_unify_value(head, values[i]);
  return ok && PL_unify_nil(tail);
}

bool ol_swi_get_rows(ol_context *context, term_t relation, ol_rows *rows) {
  ol_relation *found = NULL;
  ol_rows read;
  if (!ol_swi_get_relation(relation, &found) ||
      !ol_swi_status(ol_relation_rows(context, found, &read)))
    return false;
  *rows = read;
  return true;
}
