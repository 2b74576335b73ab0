/* Equal terms are the same word, so two compounds with one name and arity are decided by their
 * first arguments that differ as words: a comparison descends, and never has to come back. */
#include "order/compare.h"

#include "order/number.h"

#include <string.h>

/* UTF-8 sorts by code point when it sorts by byte. */
static int compare_text(const ol_cell *a, const ol_cell *b) {
  int order = memcmp(a->text, b->text, OL_MIN(a->length, b->length));
  return order != 0 ? order : OL_COMPARE(a->length, b->length);
}

/* Of two numbers with one value, a float comes first, and -0.0 before 0.0. */
static int break_numeric_tie(ol_value a, ol_value b) {
  bool a_float = ol_kind_of(a) == OL_FLOAT;
  bool b_float = ol_kind_of(b) == OL_FLOAT;
  if (a_float && b_float)
    return OL_COMPARE(ol_cell_of(a)->integer, ol_cell_of(b)->integer);
  return b_float - a_float;
}

static int standard_class(ol_kind kind) {
  switch (kind) {
  case OL_STRING:
    return 1;
  case OL_BLOB:
    return 2;
  case OL_NIL:
    return 3;
  case OL_ATOM:
    return 4;
  case OL_COMPOUND:
    return 5;
  default:
    return 0;
  }
}

/* The first parts in which two different compounds of one arity differ. */
static void descend(ol_value *a, ol_value *b) {
  const ol_value *x = ol_cell_of(*a)->parts;
  const ol_value *y = ol_cell_of(*b)->parts;
  for (; *x == *y; x++)
    y++;
  *a = *x;
  *b = *y;
}

int ol_compare_standard(ol_value a, ol_value b) {
  if (a == b)
    return 0;
  for (;; descend(&a, &b)) {
    if (ol_is_inline(a) && ol_is_inline(b))
      return OL_COMPARE(a, b);
    int class = standard_class(ol_kind_of(a));
    int other = standard_class(ol_kind_of(b));
    if (class != other)
      return class - other;
    if (ol_is_number(a)) {
      int order = ol_compare_exactly(a, b);
      return order != 0 ? order : break_numeric_tie(a, b);
    }
    const ol_cell *x = ol_cell_of(a);
    const ol_cell *y = ol_cell_of(b);
    if (x->kind == OL_BLOB)
      return OL_COMPARE(x->integer, y->integer);
    if (x->kind != OL_COMPOUND)
      return compare_text(x, y);
    if (x->length != y->length)
      return OL_COMPARE(x->length, y->length);
  }
}

ol_key_class ol_key_class_of(ol_value value) {
  ol_kind kind = ol_kind_of(value);
  if (kind == OL_ATOM || kind == OL_STRING)
    return OL_KEY_TEXT;
  return ol_is_number(value) ? OL_KEY_NUMBER : OL_KEY_OTHER;
}

int ol_compare_key(ol_value a, ol_value b) {
  if (a == b || (ol_is_inline(a) && ol_is_inline(b)))
    return OL_COMPARE(a, b);
  ol_key_class class = ol_key_class_of(a);
  ol_key_class other = ol_key_class_of(b);
  if (class != other)
    return OL_COMPARE(class, other);
  if (class == OL_KEY_NUMBER)
    return ol_compare_exactly(a, b);
  if (class == OL_KEY_TEXT)
    return compare_text(ol_cell_of(a), ol_cell_of(b));
  return ol_compare_standard(a, b);
}
