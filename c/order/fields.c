/* The codes of a row's fields, one after another, are a string of bits in the order of the rows. It
 * is sorted a window at a time. A field is only coded when a window needs it, so one that breaks a
 * few ties costs a few comparisons. */
#include "order/fields.h"

#include "base/memory.h"
#include "base/tuning.h"
#include "order/coding.h"
#include "order/ranges.h"
#include "order/select.h"

enum { BLOCK = 256 };

typedef struct sorter {
  const ol_ordering *ordering;
  ol_coding *codings;
  uint32_t coded; /* how many fields have their coding */
  uint32_t field; /* the field in which the next window starts */
  unsigned used;  /* how many of its bits earlier windows had */
  bool mixed;
  unsigned row_bits;
  ol_window window;
  ol_slice slices[64];
  unsigned slice_count;
} sorter;

static void fill_window(const void *argument, uint64_t *items, size_t count) {
  const sorter *s = argument;
  for (size_t first = 0; first < count; first += BLOCK)
    for (unsigned i = 0; i < s->slice_count; i++)
      ol_add_slice(&s->slices[i], items + first, OL_MIN(count - first, (size_t)BLOCK),
                   ((uint64_t)1 << s->row_bits) - 1);
}

/* Whether an earlier field has told all the values of the next one's column apart. */
static bool is_settled(const sorter *s) {
  const ol_field *fields = s->ordering->fields;
  for (uint32_t i = 0; i < s->coded; i++)
    if (fields[i].column == fields[s->coded].column && s->codings[i].exact)
      return true;
  return false;
}

// NOLINTNEXTLINE(misc-no-recursion): the depth of the ordering bounds it
static ol_status code_next_field(ol_context *context, sorter *s) {
  ol_coding *coding = &s->codings[s->coded];
  const ol_field *field = &s->ordering->fields[s->coded];
  coding->exact = is_settled(s);
  ol_status status = coding->exact ? OL_OK : ol_code_field(context, s->ordering, field, coding);
  s->coded++;
  s->mixed |= coding->mixed;
  return status;
}

/* Takes what fits of the current field into the bits below `top`, and returns the new top. */
static unsigned add_slice(sorter *s, unsigned top) {
  const ol_coding *coding = &s->codings[s->field];
  unsigned width = OL_MIN(coding->bits - s->used, top - s->row_bits);
  s->used += width;
  if (width > 0)
    s->slices[s->slice_count++] = (ol_slice){coding, coding->bits - s->used, width, top - width};
  for (unsigned bit = top - width; bit < top; bit++)
    s->window.fields[bit] = (uint16_t)s->field;
  if (s->used == coding->bits) {
    s->field++;
    s->used = 0;
  }
  return top - width;
}

/* Codes no further field once the window has enough bits to tell nearly all rows apart. */
// NOLINTNEXTLINE(misc-no-recursion)
static ol_status next_window(ol_context *context, sorter *s) {
  s->slice_count = 0;
  unsigned top = 64;
  while (top > s->row_bits && s->field < s->ordering->field_count) {
    if (s->field == s->coded) {
      if (64 - top > s->row_bits + 6 && !is_settled(s))
        break;
      OL_TRY(code_next_field(context, s));
    }
    top = add_slice(s, top);
  }
  return OL_OK;
}

static ol_status start_sequence(ol_context *context, const sorter *s, ol_wanted wanted,
                                ol_sequence *sequence) {
  size_t rows = s->ordering->rows->count;
  unsigned group_bits = 0;
  for (uint32_t i = 0; i < wanted.group_fields; i++)
    group_bits += s->codings[i].bits;
  uint64_t key_mask = 0;
  for (unsigned bit = s->row_bits; bit < 64; bit++)
    key_mask |= (uint64_t)(s->window.fields[bit] < wanted.deciding_fields) << bit;
  if (s->field >= wanted.group_fields && !s->mixed &&
      ol_selection_pays(context, rows, group_bits, wanted.rows))
    return ol_select(context, &s->window, key_mask, rows, group_bits, wanted.rows, sequence);
  return ol_sequence_start(context, rows, sequence);
}

// NOLINTNEXTLINE(misc-no-recursion)
static ol_status sort_by_windows(ol_context *context, sorter *s, ol_wanted wanted,
                                 ol_sequence *sequence) {
  OL_TRY(next_window(context, s));
  OL_TRY(start_sequence(context, s, wanted, sequence));
  for (;;) {
    OL_TRY(ol_refine_by_window(context, sequence, &s->window));
    if (s->field == s->ordering->field_count || ol_has_few_ties(sequence, s->ordering->rows->count))
      return OL_OK;
    OL_TRY(next_window(context, s));
  }
}

// NOLINTNEXTLINE(misc-no-recursion)
ol_status ol_sort_by_fields(ol_context *context, const ol_ordering *ordering, ol_wanted wanted,
                            ol_sorted *sorted) {
  size_t rows = ordering->rows->count;
  *sorted = (ol_sorted){0};
  sorter s = {.ordering = ordering, .row_bits = ol_bit_length(rows)};
  s.window = (ol_window){.fill = fill_window, .argument = &s};
  s.codings = ol_alloc_zeroed(ordering->field_count, sizeof *s.codings);
  if (!s.codings)
    return OL_NO_MEMORY;
  ol_status status = rows == 0 || rows < ol_tuning.radix_rows
                         ? ol_sequence_start(context, rows, &sorted->sequence)
                         : sort_by_windows(context, &s, wanted, &sorted->sequence);
  while (sorted->exact_fields < s.coded && s.codings[sorted->exact_fields].exact)
    sorted->exact_fields++;
  for (uint32_t i = 0; i < s.coded; i++)
    ol_coding_free(&s.codings[i]);
  ol_free(s.codings);
  sorted->unmixed_fields = s.mixed ? 0 : s.coded;
  if (status != OL_OK || s.field == ordering->field_count)
    return status;
  return ol_refine_by_comparison(context, &sorted->sequence, ol_compare_rows, ordering);
}
