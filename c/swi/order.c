/* The foreign predicates that sort and rank. */
#include "order/compare.h"
#include "swi/swi.h"

static foreign_t key_compare(term_t order, term_t left, term_t right) {
  ol_value a = 0;
  ol_value b = 0;
  if (!ol_swi_get_value(left, &a) || !ol_swi_get_value(right, &b))
    return FALSE;
  int sign = ol_compare_key(a, b);
  return PL_unify_atom_chars(order, sign == 0 ? "=" : sign < 0 ? "<" : ">") != 0;
}

void ol_swi_install_order(void) {
  PL_register_foreign_in_module("ordlog_keys", "key_compare", 3, key_compare, 0);
}
