#include "swi/terms.h"

#include "base/memory.h"

#include <string.h>

bool ol_swi_get_array(term_t list, size_t size, bool (*get)(term_t, void *, void *), void *argument,
                      void *array, uint32_t *count) {
  size_t length = 0;
  if (PL_skip_list(list, 0, &length) != PL_LIST || length > UINT32_MAX)
    return PL_type_error("list", list);
  char *items = ol_alloc_zeroed(length, size);
  memcpy(array, &items, sizeof items);
  if (!items)
    return ol_swi_status(OL_NO_MEMORY);
  *count = (uint32_t)length;
  term_t tail = PL_copy_term_ref(list);
  term_t head = PL_new_term_ref();
  bool ok = tail && head;
  for (; ok && PL_get_list(tail, head, tail); items += size)
    ok = get(head, items, argument);
  return ok;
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
