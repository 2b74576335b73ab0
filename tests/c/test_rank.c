/* Radix sorting and ranking against qsort and plain counting, on seeded tables of every kind of
 * value, with each threshold at its ends, and with allocations and polls that fail. */
#include "base/hash.h"
#include "base/tuning.h"
#include "base/words.h"
#include "order/labels.h"
#include "order/rank.h"
#include "order/sort.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { WIDTH = 4, FLAVOURS = 12, MAX_ROWS = 1500 };

static uint32_t below(uint64_t bound) {
  static uint64_t draws;
  return (uint32_t)(ol_hash_end(ol_hash_step(0, ++draws)) % bound);
}

static void must(ol_status status) {
  if (status != OL_OK)
    abort();
}

static ol_value text(ol_kind kind, const char *format, uint32_t number) {
  char bytes[128];
  ol_value value = 0;
  must(ol_make_text(kind, bytes, (size_t)snprintf(bytes, sizeof bytes, format, number), &value));
  return value;
}

static ol_value number(bool real, int64_t integer) {
  static const double odd[] = {NAN, INFINITY, -INFINITY, -0.0, 0x1p63, 1e22};
  ol_value value = 0;
  must(real ? ol_make_float(below(20) ? (double)integer / 2 : odd[below(OL_COUNT(odd))], &value)
            : ol_make_integer(integer, &value));
  return value;
}

// NOLINTNEXTLINE(misc-no-recursion)
static ol_value random_value(unsigned flavours, uint32_t range) {
  unsigned flavour = below(FLAVOURS);
  while (!(flavours >> flavour & 1U))
    flavour = below(FLAVOURS);
  uint32_t n = below(range);
  ol_value parts[12] = {text(OL_ATOM, flavour == 10 ? "desc" : "f%u", below(2))};
  size_t arity = flavour == 10 ? 1 : below(flavour == 11 ? 11 : 3);
  ol_value compound = 0;
  switch (flavour) {
  case 0:
  case 1:
    return number(flavour == 1, (int64_t)n - 3);
  case 2:
    return number(false, ((int64_t)n - 3) * 1000003);
  case 3:
    return number(false, INT64_MAX - n);
  case 4:
    return text(OL_BIG, below(2) ? "1000000000000000000000%u" : "-9999999999999999999999%u", n);
  case 5:
    return text(OL_RATIONAL, "%ur2", 2 * n + 1);
  case 6:
  case 7:
    return text(flavour == 6 ? OL_ATOM : OL_STRING, "%u", n);
  case 8:
    return text(OL_ATOM, "a long prefix, caf\xC3\xA9 %u", n);
  default:
    for (size_t i = 1; i <= arity; i++)
      parts[i] = random_value((flavours & ~(1U << 11U)) | 0x43U, flavour == 11 ? 2 : range);
    must(ol_make_compound(parts, arity, &compound));
    return compound;
  }
}

static ol_rows random_rows(size_t count, ol_value absent) {
  static const uint32_t ranges[] = {1, 3, 10, 300, 100000};
  ol_rows rows = {
      .values = calloc(count * WIDTH + 1, sizeof(ol_value)), .count = count, .width = WIDTH};
  for (size_t column = 0; column < WIDTH; column++) {
    unsigned flavours = below(3) ? 1U << below(FLAVOURS) | 1U << below(2) : 1;
    flavours = below(6) ? flavours : (1U << FLAVOURS) - 1;
    uint32_t range = ranges[below(OL_COUNT(ranges))];
    bool padded = absent != OL_NO_VALUE && below(4) == 0;
    for (size_t row = 0; row < count; row++)
      rows.values[row * WIDTH + column] =
          padded && below(4) == 0 ? absent : random_value(flavours, range);
  }
  return rows;
}

static void choose_tunings(ol_tunings defaults) {
  static const size_t settings[] = {0, 1, 7, 100, SIZE_MAX};
  ol_tuning = defaults;
  size_t *const chosen[] = {&ol_tuning.radix_rows, &ol_tuning.sort_rows, &ol_tuning.rows_per_tie,
                            &ol_tuning.rows_per_selected, &ol_tuning.dense_slack};
  for (size_t i = 0; i < OL_COUNT(chosen); i++)
    if (below(3))
      *chosen[i] = settings[below(OL_COUNT(settings))];
}

static ol_ordering by; /* for qsort */

static int compare_numbers(const void *a, const void *b) {
  return ol_compare_rows(&by, *(const size_t *)a, *(const size_t *)b);
}

static const size_t *naive_order(const ol_ordering *ordering) {
  static size_t order[MAX_ROWS];
  by = *ordering;
  for (size_t i = 0; i < by.rows->count; i++)
    order[i] = i;
  qsort(order, by.rows->count, sizeof *order, compare_numbers);
  return order;
}

static bool sorts_rows(ol_context *context, size_t count) {
  ol_rows rows = random_rows(count, OL_NO_VALUE);
  ol_field fields[WIDTH];
  for (uint32_t column = 0; column < WIDTH; column++)
    fields[column] = (ol_field){column, OL_BY_STANDARD, false};
  const size_t *order = naive_order(&(ol_ordering){&rows, fields, WIDTH, OL_NO_VALUE, 0});
  static ol_value copy[MAX_ROWS * WIDTH];
  memcpy(copy, rows.values, count * WIDTH * sizeof *copy);
  bool ok = ol_sort_rows(context, &rows) == OL_OK;
  for (size_t i = 0; ok && i < count; i++)
    ok = ol_same_words(rows.values + i * WIDTH, copy + order[i] * WIDTH, WIDTH);
  free(rows.values);
  return ok;
}

static bool agree_within(const ol_ranking *ranking, uint32_t fields, size_t a, size_t b) {
  ol_ordering prefix = ranking->ordering;
  prefix.field_count = fields;
  return ol_compare_rows(&prefix, a, b) == 0;
}

static bool matches_counting(const ol_ranking *ranking, const ol_rows *result) {
  const size_t *order = naive_order(&ranking->ordering);
  const ol_rows *rows = ranking->ordering.rows;
  const ol_value *found = result->values;
  uint32_t at[OL_POSITIONS] = {0};
  for (size_t i = 0; i < rows->count; i++) {
    if (i == 0 || !agree_within(ranking, ranking->partition_fields, order[i - 1], order[i]))
      at[OL_ROW] = at[OL_DENSE_RANK] = 0;
    if (at[OL_ROW]++ == 0 || !agree_within(ranking, ranking->key_end, order[i - 1], order[i])) {
      at[OL_RANK] = at[OL_ROW];
      at[OL_DENSE_RANK]++;
    }
    if (at[ranking->limited] > ranking->limit)
      continue;
    if (at[OL_ENTRY]++ == result->count)
      return false;
    bool more = i + 1 < rows->count &&
                agree_within(ranking, ranking->partition_fields, order[i], order[i + 1]);
    at[OL_NEXT] = more ? at[OL_ROW] + 1 : 0;
    at[OL_PREVIOUS] = at[OL_ROW] - 1;
    for (const ol_ranked_column *o = ranking->outputs; o < ranking->outputs + ranking->output_count;
         o++)
      if (*found++ != (o->position == OL_COPIED ? rows->values[order[i] * WIDTH + o->column]
                                                : ol_inline(at[o->position])))
        return false;
  }
  return at[OL_ENTRY] == result->count;
}

static ol_status count_down(void *polls) {
  return --*(size_t *)polls == 0 ? OL_RAISED : OL_OK;
}

/* Fails each allocation in turn, and then each poll. */
static bool survives_faults(const ol_ranking *ranking) {
  size_t used = ol_memory_used();
  ol_ranked ranked;
  for (int polling = 0; polling < 2; polling++) {
    ol_status status = OL_RAISED;
    for (size_t nth = 1; status != OL_OK; nth++) {
      size_t polls = polling ? nth : 0;
      ol_context context = {.threads = 1, .poll = count_down, .host = &polls};
      ol_memory_fail_at(polling ? 0 : nth);
      status = ol_rank(&context, ranking, &ranked);
      ol_memory_fail_at(0);
      bool right = status != OL_OK || matches_counting(ranking, &ranked.rows);
      ol_free(ranked.rows.values);
      if (!right || ol_memory_used() != used)
        return false;
    }
  }
  return true;
}

static bool ranks_rows(ol_context *context, size_t count, bool with_faults) {
  static const ol_ranked_column outputs[] = {
      {OL_COPIED, 0}, {OL_COPIED, 1},     {OL_COPIED, 2},   {OL_COPIED, 3}, {OL_ENTRY, 0},
      {OL_ROW, 0},    {OL_DENSE_RANK, 0}, {OL_PREVIOUS, 0}, {OL_RANK, 0},   {OL_NEXT, 0}};
  ol_value absent = text(OL_ATOM, "absent%u", 0);
  ol_rows rows = random_rows(count, absent);
  ol_field fields[2 * WIDTH];
  uint32_t key_end = below(WIDTH + 1);
  for (uint32_t i = 0; i < key_end + WIDTH; i++)
    fields[i] = i < key_end ? (ol_field){below(WIDTH), OL_BY_KEY, below(2)}
                            : (ol_field){i - key_end, OL_BY_STANDARD, false};
  ol_ranking ranking = {.ordering = {&rows, fields, key_end + WIDTH, absent, 0},
                        .partition_fields = below(key_end + 1),
                        .key_end = key_end,
                        .outputs = outputs,
                        .output_count = OL_COUNT(outputs) - below(2),
                        .nil = ol_inline(0),
                        .limited = (ol_position)(OL_ROW + below(3)),
                        .limit = below(3) ? 1 + below(20) : INT32_MAX};
  ol_ranked ranked;
  bool ok =
      ol_rank(context, &ranking, &ranked) == OL_OK && matches_counting(&ranking, &ranked.rows);
  ol_free(ranked.rows.values);
  ok = ok && (!with_faults || survives_faults(&ranking));
  free(rows.values);
  return ok;
}

static int compare_members(const void *keys, uint32_t a, uint32_t b) {
  const uint32_t *key = keys;
  return (key[a] > key[b]) - (key[a] < key[b]);
}

/* Members arrive in order, in reverse, from both ends inwards, and at random. */
static bool labels_keep_order(unsigned style) {
  enum { MEMBERS = 50000 };
  static uint32_t keys[MEMBERS];
  static uint32_t nodes[MEMBERS];
  ol_labels labels = {.compare = compare_members, .argument = keys};
  bool ok = true;
  for (uint32_t i = 0; ok && i < MEMBERS; i++) {
    const uint32_t choices[] = {i, MEMBERS - i, i % 2 ? i : 2 * MEMBERS - i, below(MEMBERS)};
    keys[i] = choices[style];
    uint32_t other = below(i + 1);
    ok = ol_labels_insert(&labels, i, &nodes[i]) == OL_OK;
    uint64_t label = labels.nodes[nodes[i]].label;
    uint64_t other_label = labels.nodes[nodes[other]].label;
    ok = ok && (label > other_label) - (label < other_label) == compare_members(keys, i, other);
  }
  ol_labels_free(&labels);
  return ok;
}

int main(void) {
  const ol_tunings defaults = ol_tuning;
  for (int trial = 0; trial < 1200; trial++) {
    ol_context context = {.threads = 1 + below(4)};
    bool with_faults = trial % 40 == 0;
    size_t count = below(with_faults || below(2) ? 40 : MAX_ROWS);
    choose_tunings(defaults);
    if (!(trial % 4 == 1 ? sorts_rows(&context, count)
                         : ranks_rows(&context, count, with_faults))) {
      (void)fprintf(stderr, "trial %d failed\n", trial);
      return 1;
    }
  }
  for (unsigned style = 0; style < 4; style++)
    if (!labels_keep_order(style)) {
      (void)fprintf(stderr, "labels failed in style %u\n", style);
      return 1;
    }
  return 0;
}
