#include "swi/terms.h"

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
