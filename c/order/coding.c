#include "order/coding.h"

#include "base/words.h"
#include "order/dictionary.h"
#include "order/ranges.h"

static void code_words(ol_extent extent, bool descending, ol_coding *coding) {
  uint32_t least = extent.inline_span > 0 ? extent.least_inline : extent.least_interned;
  uint32_t greatest = extent.interned_span > 0 ? extent.least_interned + extent.interned_span - 1
                                               : extent.least_inline + extent.inline_span - 1;
  coding->bits = ol_bit_length(greatest - least);
  coding->exact = true;
  coding->flip = descending ? UINT32_MAX : 0;
  coding->least = descending ? ~greatest : least;
}

typedef struct numbering {
  ol_distinct *distinct;
  const ol_dictionary *dictionary;
  bool descending;
  ol_value absent;
} numbering;

static void store_codes(void *argument, ol_range range) {
  const numbering *n = argument;
  for (size_t i = range.first; i < range.end; i++) {
    ol_value value = n->distinct->values[i];
    uint32_t rank = n->dictionary->ranks[i];
    bool reversed = n->descending && value != n->absent;
    n->distinct->numbers[ol_slot_of(n->distinct, value)] =
        reversed ? n->dictionary->greatest + 1 - rank : rank;
  }
}

// NOLINTNEXTLINE(misc-no-recursion): the depth of the ordering bounds it
static ol_status code_values(ol_context *context, const ol_ordering *ordering,
                             const ol_field *field, ol_coding *coding) {
  ol_distinct *distinct = &coding->distinct;
  ol_dictionary dictionary = {.values = distinct->values, .count = distinct->count};
  dictionary.ranks = ol_alloc(distinct->count, sizeof *dictionary.ranks);
  if (!dictionary.ranks)
    return OL_NO_MEMORY;
  ol_status status = ol_rank_values(context, ordering, field->collation, &dictionary);
  numbering n = {distinct, &dictionary, field->descending, ordering->absent};
  if (status == OL_OK)
    status = ol_for_ranges(context, distinct->count, store_codes, &n);
  coding->bits = ol_bit_length(dictionary.greatest + field->descending);
  coding->exact = dictionary.greatest + 1 == distinct->count;
  coding->mixed = dictionary.mixed;
  ol_free(dictionary.ranks);
  return status;
}

// NOLINTNEXTLINE(misc-no-recursion)
ol_status ol_code_field(ol_context *context, const ol_ordering *ordering, const ol_field *field,
                        ol_coding *coding) {
  const ol_rows *rows = ordering->rows;
  *coding = (ol_coding){.column = {rows->values + field->column, rows->count, rows->width}};
  ol_extent extent;
  OL_TRY(ol_find_extent(context, coding->column, &extent));
  if (extent.interned_span == 0 || field->collation == OL_BY_WORD) {
    code_words(extent, field->descending, coding);
    return OL_OK;
  }
  OL_TRY(ol_find_distinct(context, coding->column, extent, &coding->distinct));
  return code_values(context, ordering, field, coding);
}

void ol_coding_free(ol_coding *coding) {
  ol_distinct_free(&coding->distinct);
}

typedef enum lookup { BY_ARITHMETIC, BY_CELL, BY_SLOT } lookup;

OL_SPECIALISED void add_codes(ol_slice slice, lookup how, uint64_t *items, size_t count,
                              uint64_t row_mask) {
  const ol_coding coding = *slice.coding;
  uint64_t mask = ((uint64_t)1 << slice.width) - 1;
  for (size_t i = 0; i < count; i++) {
    ol_value word = coding.column.values[(items[i] & row_mask) * coding.column.stride];
    uint32_t code = (word ^ coding.flip) - coding.least;
    if (how == BY_CELL)
      code = coding.distinct.numbers[word - coding.distinct.extent.least_interned];
    if (how == BY_SLOT)
      code = ol_distinct_number(&coding.distinct, word);
    items[i] |= (code >> slice.from & mask) << slice.to;
  }
}

void ol_add_slice(const ol_slice *slice, uint64_t *items, size_t count, uint64_t row_mask) {
  const ol_column *column = &slice->coding->column;
  const ol_distinct *distinct = &slice->coding->distinct;
  for (size_t i = 0; distinct->keys && i < count; i++)
    ol_prefetch_slot(distinct, column->values[(items[i] & row_mask) * column->stride]);
  if (!distinct->numbers)
    add_codes(*slice, BY_ARITHMETIC, items, count, row_mask);
  else if (!distinct->keys && distinct->extent.inline_span == 0)
    add_codes(*slice, BY_CELL, items, count, row_mask);
  else
    add_codes(*slice, BY_SLOT, items, count, row_mask);
}
