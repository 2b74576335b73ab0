/* Values are sorted by class, and then by a string of bytes that never contradicts their order:
 * text by its own bytes, a number by its bits, a compound by its rank among the rows of the
 * compounds' parts. Comparisons settle whatever the bytes leave tied. */
#include "order/dictionary.h"

#include "base/words.h"
#include "order/fields.h"
#include "order/ranges.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_DEPTH = 8, MAX_ARGUMENTS = 8, MAX_TEXT_BYTES = 512, PREFETCH_VALUES = 16 };

typedef enum value_class {
  ABSENT,
  NUMBER,
  TEXT, /* in standard order, only strings */
  BLOB,
  NIL,
  ATOM,
  COMPOUND,
  DESCENDING,
} value_class;

/* What a worker has seen among the values. */
typedef struct findings {
  unsigned classes;      /* a bit for each class that occurs */
  unsigned kinds;        /* and for each ol_kind */
  const ol_cell *sample; /* any one text, or NULL */
  uint32_t shared;       /* how many of its first bytes all texts have */
  uint32_t longest;      /* the most bytes in a text */
} findings;

typedef struct sorter {
  ol_dictionary *dictionary;
  ol_field field;
  ol_ordering ordering; /* of the values, as rows of one column */
  findings seen[OL_MAX_THREADS];
  findings all;
  size_t offset;   /* the first of the current eight bytes; in a text, after the shared ones */
  uint64_t *bytes; /* those bytes of each value, read in one pass in the order of memory */
  unsigned used;   /* how many of their bits earlier windows had */
  uint64_t window_mask;
} sorter;

static value_class class_of(const sorter *s, ol_value value) {
  bool by_key = s->field.collation == OL_BY_KEY;
  if (value == s->ordering.absent)
    return ABSENT;
  switch (ol_kind_of(value)) {
  case OL_STRING:
    return TEXT;
  case OL_ATOM:
    return by_key ? TEXT : ATOM;
  case OL_BLOB:
    return BLOB;
  case OL_NIL:
    return NIL;
  case OL_COMPOUND:
    return by_key && ol_descending_part(value) != OL_NO_VALUE ? DESCENDING : COMPOUND;
  default:
    return NUMBER;
  }
}

static bool has(unsigned set, unsigned member) {
  return (set >> member) & 1U;
}

static inline void add_findings(findings *to, findings more) {
  to->classes |= more.classes;
  to->kinds |= more.kinds;
  to->longest = OL_MAX(to->longest, more.longest);
  if (!to->sample) {
    to->sample = more.sample;
    to->shared = more.shared;
  } else if (more.sample) {
    to->shared = OL_MIN(to->shared, more.shared);
    while (to->shared > 0 && memcmp(to->sample->text, more.sample->text, to->shared) != 0)
      to->shared--;
  }
}

OL_SPECIALISED void prefetch_cell(const sorter *s, size_t i, ol_range range) {
  ol_value ahead = s->dictionary->values[OL_MIN(i + PREFETCH_VALUES, range.end - 1)];
  if (!ol_is_inline(ahead))
    __builtin_prefetch(ol_cell_of(ahead));
}

static void survey(void *argument, ol_range range) {
  sorter *s = argument;
  findings seen = s->seen[range.worker];
  for (size_t i = range.first; i < range.end; i++) {
    prefetch_cell(s, i, range);
    ol_value value = s->dictionary->values[i];
    value_class class = class_of(s, value);
    findings one = {1U << class, 1U << ol_kind_of(value), NULL, 0, 0};
    if (class == TEXT || class == ATOM) {
      one.sample = ol_cell_of(value);
      one.longest = one.sample->length;
      one.shared = OL_MIN(one.longest, (uint32_t)MAX_TEXT_BYTES);
    }
    add_findings(&seen, one);
    s->dictionary->ranks[i] = 0;
  }
  s->seen[range.worker] = seen;
}

/* Rounding to a float keeps the order. A rational cannot be rounded cheaply, so with one about, all
 * numbers tie. */
static uint64_t number_bits(unsigned kinds, ol_value number) {
  const uint64_t sign = (uint64_t)1 << 63U;
  if (has(kinds, OL_RATIONAL))
    return 0;
  if (!has(kinds, OL_FLOAT) && !has(kinds, OL_BIG))
    return (uint64_t)ol_integer_of(number) ^ sign;
  double real = 0;
  if (ol_kind_of(number) == OL_INTEGER)
    real = (double)ol_integer_of(number);
  else if (ol_kind_of(number) == OL_BIG)
    real = strtod(ol_cell_of(number)->text, NULL);
  else
    real = ol_cell_of(number)->real + 0.0; /* -0.0 becomes 0.0 */
  uint64_t bits = 0;
  memcpy(&bits, &real, sizeof bits);
  if (isnan(real))
    return 0;
  return bits & sign ? ~bits : bits | sign;
}

static uint64_t text_bits(const ol_cell *cell, size_t offset) {
  uint64_t bits = 0;
  for (size_t i = offset; i < offset + sizeof bits; i++)
    bits = bits << 8U | (i < cell->length ? (unsigned char)cell->text[i] : 0U);
  return bits;
}

/* Eight bytes of the string of the value numbered `i`, from the offset on. */
static uint64_t value_bits(const sorter *s, size_t i) {
  ol_value value = s->dictionary->values[i];
  value_class class = class_of(s, value);
  if (class == TEXT || class == ATOM)
    return text_bits(ol_cell_of(value), s->all.shared + s->offset);
  if (s->offset > 0)
    return 0;
  return class == NUMBER ? number_bits(s->all.kinds, value)
                         : (uint64_t)s->dictionary->ranks[i] << 32U;
}

static void read_bytes(void *argument, ol_range range) {
  const sorter *s = argument;
  for (size_t i = range.first; i < range.end; i++) {
    prefetch_cell(s, i, range);
    s->bytes[i] = value_bits(s, i);
  }
}

static void fill_bytes(const void *argument, uint64_t *items, size_t count) {
  const sorter *s = argument;
  for (size_t i = 0; i < count; i++)
    items[i] |= s->bytes[items[i]] << s->used & s->window_mask;
}

static void fill_classes(const void *argument, uint64_t *items, size_t count) {
  const sorter *s = argument;
  for (size_t i = 0; i < count; i++)
    items[i] |= (uint64_t)class_of(s, s->dictionary->values[items[i]]) << 32U;
}

/* Stores each row's rank at the index in its first column, or without `rows` at its own number.
 * Returns the greatest. */
static uint32_t store_ranks(const ol_sequence *sequence, const ol_rows *rows, uint32_t *ranks) {
  uint32_t rank = 0;
  for (size_t place = 0; place < sequence->count; place++) {
    size_t row = ol_sequence_row(sequence, place);
    rank += place > 0 && sequence->splits[place] != OL_TIED;
    ranks[rows ? rows->values[row * rows->width] : row] = rank;
  }
  return rank;
}

/* A row for each value of the class: its index, arity, name and first arguments. */
static ol_status list_parts(const sorter *s, value_class class, ol_rows *rows) {
  const ol_dictionary *d = s->dictionary;
  uint32_t arguments = 0;
  size_t count = 0;
  for (size_t i = 0; i < d->count; i++)
    if (class_of(s, d->values[i]) == class) {
      arguments = OL_MAX(arguments, ol_cell_of(d->values[i])->length);
      count++;
    }
  uint32_t width = 3 + OL_MIN(arguments, (uint32_t)MAX_ARGUMENTS);
  ol_value *row = ol_alloc_zeroed(count, width * sizeof *row);
  *rows = (ol_rows){.values = row, .count = count, .width = width};
  for (size_t i = 0; row && i < d->count; i++)
    if (class_of(s, d->values[i]) == class) {
      const ol_cell *cell = ol_cell_of(d->values[i]);
      row[0] = (ol_value)i;
      row[1] = cell->length;
      memcpy(row + 2, cell->parts, OL_MIN(cell->length + 1, width - 2) * sizeof *row);
      row += width;
    }
  return row ? OL_OK : OL_NO_MEMORY;
}

// NOLINTNEXTLINE(misc-no-recursion): MAX_DEPTH bounds it
static ol_status rank_by_parts(ol_context *context, const sorter *s, value_class class) {
  if (!has(s->all.classes, class) || s->ordering.depth >= MAX_DEPTH)
    return OL_OK;
  ol_rows rows;
  OL_TRY(list_parts(s, class, &rows));
  ol_field fields[2 + MAX_ARGUMENTS] = {{1, OL_BY_WORD, false}};
  for (uint32_t column = 2; column < rows.width; column++)
    fields[column - 1] =
        (ol_field){column, class == DESCENDING ? OL_BY_KEY : OL_BY_STANDARD, class == DESCENDING};
  ol_ordering parts = {&rows, fields, rows.width - 1, OL_NO_VALUE, s->ordering.depth + 1};
  ol_sorted sorted;
  ol_status status = ol_sort_by_fields(context, &parts, OL_ALL_ROWS, &sorted);
  if (status == OL_OK)
    store_ranks(&sorted.sequence, &rows, s->dictionary->ranks);
  ol_sequence_free(&sorted.sequence);
  ol_free(rows.values);
  return status;
}

// NOLINTNEXTLINE(misc-no-recursion)
static ol_status sort_by_bytes(ol_context *context, sorter *s, ol_sequence *sequence) {
  OL_TRY(rank_by_parts(context, s, COMPOUND));
  OL_TRY(rank_by_parts(context, s, DESCENDING));
  if (s->all.classes & (s->all.classes - 1))
    OL_TRY(
        ol_refine_by_window(context, sequence, &(ol_window){.fill = fill_classes, .argument = s}));
  size_t longest = OL_MIN(s->all.longest - s->all.shared, (uint32_t)MAX_TEXT_BYTES);
  longest = OL_MAX(longest, sizeof(uint64_t));
  s->window_mask = ~ol_row_mask(sequence);
  s->bytes = ol_alloc(sequence->count, sizeof *s->bytes);
  if (!s->bytes)
    return OL_NO_MEMORY;
  while (s->offset < longest && !ol_has_few_ties(sequence, sequence->count)) {
    if (s->used == 0)
      OL_TRY(ol_for_ranges(context, sequence->count, read_bytes, s));
    OL_TRY(ol_refine_by_window(context, sequence, &(ol_window){.fill = fill_bytes, .argument = s}));
    s->offset += s->used > 0 ? sizeof *s->bytes : 0;
    s->used = s->used > 0 ? 0 : 64 - sequence->row_bits;
  }
  return OL_OK;
}

// NOLINTNEXTLINE(misc-no-recursion)
static ol_status sort_values(ol_context *context, sorter *s, ol_sequence *sequence) {
  ol_dictionary *d = s->dictionary;
  OL_TRY(ol_sequence_start(context, d->count, sequence));
  OL_TRY(ol_for_ranges(context, d->count, survey, s));
  for (unsigned worker = 0; worker < context->threads; worker++)
    add_findings(&s->all, s->seen[worker]);
  d->mixed =
      (has(s->all.classes, NUMBER) && has(s->all.classes, TEXT)) || has(s->all.classes, DESCENDING);
  if (!ol_has_few_ties(sequence, d->count))
    OL_TRY(sort_by_bytes(context, s, sequence));
  OL_TRY(ol_refine_by_comparison(context, sequence, ol_compare_rows, &s->ordering));
  d->greatest = store_ranks(sequence, NULL, d->ranks);
  return OL_OK;
}

// NOLINTNEXTLINE(misc-no-recursion)
ol_status ol_rank_values(ol_context *context, const ol_ordering *outer, ol_collation collation,
                         ol_dictionary *dictionary) {
  ol_rows rows = {.values = (ol_value *)dictionary->values, .count = dictionary->count, .width = 1};
  sorter s = {.dictionary = dictionary, .field = {0, collation, false}};
  s.ordering = (ol_ordering){&rows, &s.field, 1, outer->absent, outer->depth};
  ol_sequence sequence;
  ol_status status = sort_values(context, &s, &sequence);
  ol_sequence_free(&sequence);
  ol_free(s.bytes);
  return status;
}
