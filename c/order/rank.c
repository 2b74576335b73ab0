/* The splits of the sorted sequence alone decide every position. One quick pass over them notes the
 * counters at the start of each range, and then the workers write the ranges side by side. */
#include "order/rank.h"

#include "base/memory.h"
#include "order/compare.h"
#include "order/fields.h"
#include "order/ranges.h"

enum { BLOCK = 128 };

typedef struct counters {
  uint32_t written;
  uint32_t row;
  uint32_t rank;
  uint32_t dense_rank;
} counters;

typedef struct ranker {
  const ol_ranking *ranking;
  const ol_sequence *sequence;
  counters *starts;
  ol_value *out;
  atomic_bool inexact_ties;
} ranker;

/* Moves on to an entry that first differs from the last one in field `split`. Returns whether the
 * limit lets it through. */
static inline bool advance(const ol_ranking *ranking, counters *at, uint32_t split) {
  uint32_t same_partition = -(uint32_t)(split >= ranking->partition_fields);
  uint32_t new_key = split < ranking->key_end;
  at->row = (at->row & same_partition) + 1;
  at->rank += (at->row - at->rank) & -new_key;
  at->dense_rank = (at->dense_rank & same_partition) + new_key;
  uint32_t position = ranking->limited == OL_RANK ? at->rank : at->dense_rank;
  bool passes = (ranking->limited == OL_ROW ? at->row : position) <= ranking->limit;
  at->written += passes;
  return passes;
}

static const ol_value *entry_at(const ranker *r, size_t place) {
  const ol_rows *rows = r->ranking->ordering.rows;
  return rows->values + ol_sequence_row(r->sequence, place) * rows->width;
}

/* Some entries that the limit lets through, with their positions. */
typedef struct block {
  size_t count;
  const ol_value *entries[BLOCK];
  ol_value positions[OL_POSITIONS][BLOCK];
} block;

static void number_block(const ranker *r, size_t first, size_t end, counters *last, block *b) {
  const ol_ranking ranking = *r->ranking;
  const ol_sequence sequence = *r->sequence;
  const ol_rows rows = *ranking.ordering.rows;
  counters at = *last;
  size_t count = 0;
  for (size_t i = first; i < end; i++) {
    if (!advance(&ranking, &at, sequence.splits[i]))
      continue;
    b->entries[count] = rows.values + ol_sequence_row(&sequence, i) * rows.width;
    __builtin_prefetch(b->entries[count]);
    bool is_last = i + 1 == sequence.count || sequence.splits[i + 1] < ranking.partition_fields;
    b->positions[OL_ENTRY][count] = ol_inline(at.written);
    b->positions[OL_ROW][count] = ol_inline(at.row);
    b->positions[OL_RANK][count] = ol_inline(at.rank);
    b->positions[OL_DENSE_RANK][count] = ol_inline(at.dense_rank);
    b->positions[OL_NEXT][count] = is_last ? ranking.nil : ol_inline(at.row + 1);
    b->positions[OL_PREVIOUS][count++] = at.row == 1 ? ranking.nil : ol_inline(at.row - 1);
  }
  b->count = count;
  *last = at;
}

static void write_range(void *argument, ol_range range) {
  const ranker *r = argument;
  size_t width = r->ranking->output_count;
  counters at = r->starts[range.number];
  block b;
  for (size_t first = range.first; first < range.end; first += BLOCK) {
    ol_value *out = r->out + at.written * width;
    number_block(r, first, OL_MIN(first + BLOCK, range.end), &at, &b);
    for (size_t column = 0; column < width; column++) {
      ol_ranked_column output = r->ranking->outputs[column];
      for (size_t i = 0; i < b.count; i++)
        out[i * width + column] = output.position == OL_COPIED ? b.entries[i][output.column]
                                                               : b.positions[output.position][i];
    }
  }
}

static void find_inexact_ties(void *argument, ol_range range) {
  ranker *r = argument;
  const ol_ranking *ranking = r->ranking;
  for (size_t i = OL_MAX(range.first, 1U); i < range.end; i++)
    for (uint32_t f = 0; r->sequence->splits[i] >= ranking->key_end && f < ranking->key_end; f++) {
      uint32_t column = ranking->ordering.fields[f].column;
      if (entry_at(r, i)[column] != entry_at(r, i - 1)[column])
        atomic_store_explicit(&r->inexact_ties, true, memory_order_relaxed);
    }
}

/* Returns how many entries the limit lets through. */
static size_t note_starts(const ranker *r) {
  const ol_ranking ranking = *r->ranking;
  size_t count = r->sequence->count;
  size_t length = ol_range_length(count);
  counters at = {0, 0, 1, 1};
  for (size_t first = 0; first < count; first += length) {
    r->starts[first / length] = at;
    for (size_t i = first; i < OL_MIN(first + length, count); i++)
      advance(&ranking, &at, r->sequence->splits[i]);
  }
  return at.written;
}

/* Text follows numbers, so where a key's column holds both, two neighbours show it. */
static ol_status find_mixture(ol_context *context, const ranker *r, uint32_t first_field,
                              ol_value mixed[2]) {
  for (size_t i = 1; first_field < r->ranking->key_end && i < r->sequence->count; i++) {
    uint32_t split = r->sequence->splits[i];
    if (i % (1U << 16U) == 0)
      OL_TRY(ol_poll(context, 0));
    if (split < first_field || split >= r->ranking->key_end)
      continue;
    uint32_t column = r->ranking->ordering.fields[split].column;
    ol_value pair[2] = {entry_at(r, i - 1)[column], entry_at(r, i)[column]};
    if (ol_descending_part(pair[0]) != OL_NO_VALUE && ol_descending_part(pair[1]) != OL_NO_VALUE)
      for (int side = 0; side < 2; side++)
        pair[side] = ol_descending_part(pair[side]);
    bool number_last = ol_is_number(pair[1]);
    if (ol_is_number(pair[number_last]) && ol_key_class_of(pair[!number_last]) == OL_KEY_TEXT &&
        pair[0] != r->ranking->ordering.absent) {
      mixed[0] = pair[number_last];
      mixed[1] = pair[!number_last];
      break;
    }
  }
  return OL_OK;
}

static ol_status write_rows(ol_context *context, ranker *r, ol_ranked *ranked) {
  size_t count = note_starts(r);
  uint32_t width = (uint32_t)r->ranking->output_count;
  r->out = ol_alloc(count * width, sizeof *r->out);
  if (!r->out)
    return OL_NO_MEMORY;
  ol_status status = ol_for_ranges(context, r->sequence->count, write_range, r);
  if (status != OL_OK) {
    ol_free(r->out);
    return status;
  }
  ranked->rows = (ol_rows){.values = r->out, .count = count, .width = width};
  ranked->inexact_ties = r->inexact_ties;
  return OL_OK;
}

/* Whether an entry is the last of its partition shows only beside the next. */
static ol_wanted wanted_rows(const ol_ranking *ranking) {
  bool needs_next = false;
  for (uint32_t i = 0; i < ranking->output_count; i++)
    needs_next |= ranking->outputs[i].position == OL_NEXT;
  if (ranking->limited == OL_ROW)
    return (ol_wanted){ranking->partition_fields, ranking->ordering.field_count,
                       (size_t)ranking->limit + needs_next};
  if (ranking->limited == OL_RANK && !needs_next)
    return (ol_wanted){ranking->partition_fields, ranking->key_end, ranking->limit};
  return OL_ALL_ROWS;
}

ol_status ol_rank(ol_context *context, const ol_ranking *ranking, ol_ranked *ranked) {
  *ranked = (ol_ranked){.mixed = {OL_NO_VALUE, OL_NO_VALUE}};
  ol_sorted sorted;
  ranker r = {.ranking = ranking, .sequence = &sorted.sequence};
  ol_status status = ol_sort_by_fields(context, &ranking->ordering, wanted_rows(ranking), &sorted);
  if (status == OL_OK)
    status = find_mixture(context, &r, OL_MAX(sorted.unmixed_fields, ranking->partition_fields),
                          ranked->mixed);
  if (status == OL_OK && sorted.exact_fields < ranking->key_end)
    status = ol_for_ranges(context, sorted.sequence.count, find_inexact_ties, &r);
  if (status == OL_OK) {
    r.starts = ol_alloc(ol_range_count(sorted.sequence.count), sizeof *r.starts);
    status = r.starts ? write_rows(context, &r, ranked) : OL_NO_MEMORY;
  }
  ol_free(r.starts);
  ol_sequence_free(&sorted.sequence);
  return status;
}
