#include "order/ordering.h"

#include "order/compare.h"
#include "order/number.h"

#include <string.h>

ol_value ol_descending_part(ol_value value) {
  if (ol_kind_of(value) != OL_COMPOUND || ol_cell_of(value)->length != 1)
    return OL_NO_VALUE;
  const ol_value *parts = ol_cell_of(value)->parts;
  const ol_cell *name = ol_cell_of(parts[0]);
  bool is_desc = name->kind == OL_ATOM && name->length == 4 && memcmp(name->text, "desc", 4) == 0;
  return is_desc ? parts[1] : OL_NO_VALUE;
}

static int compare_key_elements(ol_value a, ol_value b) {
  for (;;) {
    ol_value inside_a = ol_descending_part(a);
    ol_value inside_b = ol_descending_part(b);
    if (inside_a == OL_NO_VALUE && inside_b == OL_NO_VALUE)
      return ol_compare_key(a, b);
    if (inside_a == OL_NO_VALUE || inside_b == OL_NO_VALUE)
      return inside_a == OL_NO_VALUE ? -1 : 1;
    a = inside_b;
    b = inside_a;
  }
}

int ol_compare_field(const ol_field *field, ol_value absent, ol_value a, ol_value b) {
  if (a == b)
    return 0;
  if (field->collation == OL_BY_WORD || (ol_is_inline(a) && ol_is_inline(b)))
    return (a < b) != field->descending ? -1 : 1;
  if (a == absent || b == absent)
    return a == absent ? -1 : 1;
  int order =
      field->collation == OL_BY_KEY ? compare_key_elements(a, b) : ol_compare_standard(a, b);
  return field->descending ? OL_COMPARE(0, order) : OL_COMPARE(order, 0);
}

int ol_compare_rows(const void *ordering, size_t a, size_t b) {
  const ol_ordering *by = ordering;
  const ol_value *left = by->rows->values + a * by->rows->width;
  const ol_value *right = by->rows->values + b * by->rows->width;
  for (uint32_t i = 0; i < by->field_count; i++) {
    const ol_field *field = &by->fields[i];
    int order = ol_compare_field(field, by->absent, left[field->column], right[field->column]);
    if (order != 0)
      return order * (int)(i + 1);
  }
  return 0;
}
