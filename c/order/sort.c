/* Heap sort on whole rows, in place. */
#include "order/sort.h"

#include "order/compare.h"

static bool is_before(const ol_rows *rows, size_t i, size_t j) {
  const ol_value *a = rows->values + i * rows->width;
  const ol_value *b = rows->values + j * rows->width;
  for (uint32_t column = 0; column < rows->width; column++)
    if (a[column] != b[column])
      return ol_compare_standard(a[column], b[column]) < 0;
  return false;
}

static void swap(ol_rows *rows, size_t i, size_t j) {
  for (uint32_t column = 0; column < rows->width; column++) {
    ol_value held = rows->values[i * rows->width + column];
    rows->values[i * rows->width + column] = rows->values[j * rows->width + column];
    rows->values[j * rows->width + column] = held;
  }
}

static void sift(ol_rows *rows, size_t parent, size_t end) {
  for (size_t child = 2 * parent + 1; child < end; parent = child, child = 2 * parent + 1) {
    if (child + 1 < end && is_before(rows, child, child + 1))
      child++;
    if (!is_before(rows, parent, child))
      return;
    swap(rows, parent, child);
  }
}

ol_status ol_sort_rows(ol_context *context, ol_rows *rows) {
  for (size_t parent = rows->count / 2; parent-- > 0;)
    sift(rows, parent, rows->count);
  for (size_t end = rows->count; end-- > 1;) {
    swap(rows, 0, end);
    sift(rows, 0, end);
    if (end % 4096 == 0)
      OL_TRY(ol_poll(context, 0));
  }
  return OL_OK;
}
