/* Most inputs have few repeats or none. A column that rises throughout proves that. Otherwise a
 * Bloom filter, filled in parallel, names the suspects, and only they go through an exact table. */
#include "store/repeats.h"

#include "base/hash.h"
#include "base/tuning.h"
#include "base/words.h"

enum { TASK_ROWS = 1 << 15, BATCH = 64, ROWS_PER_WORD = 4 };

typedef struct filter {
  _Atomic uint64_t *words;
  size_t mask;
} filter;

typedef struct job {
  const ol_rows *rows;
  filter seen;
  filter suspects;
  size_t task_rows;
  atomic_size_t suspect_count;
  uint8_t *flags; /* a bit for each row that is a suspect */
} job;

static bool rises(const ol_rows *rows, size_t column) {
  const ol_value *values = rows->values + column;
  for (size_t i = 1; i < rows->count; i++)
    if (values[i * rows->width] <= values[(i - 1) * rows->width])
      return false;
  return true;
}

static uint64_t row_hash(const ol_rows *rows, size_t row) {
  return ol_hash_words(rows->values + row * rows->width, rows->width);
}

static uint64_t bits_of(uint64_t hash) {
  uint64_t one = 1;
  return one << (hash >> 58U) | one << (hash >> 52U & 63U) | one << (hash >> 46U & 63U) |
         one << (hash >> 40U & 63U);
}

static ol_status new_filter(filter *made, size_t rows) {
  size_t words = ol_power_of_two(rows / ROWS_PER_WORD);
  *made = (filter){ol_alloc_zeroed(words, sizeof(uint64_t)), words - 1};
  return made->words ? OL_OK : OL_NO_MEMORY;
}

/* Whether it was there already. */
static bool filter_add(const filter *set, uint64_t hash) {
  uint64_t bits = bits_of(hash);
  return (atomic_fetch_or_explicit(&set->words[hash & set->mask], bits, memory_order_relaxed) &
          bits) == bits;
}

static ol_status find_suspects(void *argument, size_t task, unsigned worker) {
  (void)worker;
  job *work = argument;
  size_t end = OL_MIN((task + 1) * work->task_rows, work->rows->count);
  size_t found = 0;
  uint64_t hashes[BATCH];
  for (size_t start = task * work->task_rows; start < end; start += BATCH) {
    size_t count = OL_MIN(BATCH, end - start);
    for (size_t i = 0; i < count; i++) {
      hashes[i] = row_hash(work->rows, start + i);
      __builtin_prefetch(&work->seen.words[hashes[i] & work->seen.mask], 1);
    }
    for (size_t i = 0; i < count; i++)
      if (filter_add(&work->seen, hashes[i]))
        found += !filter_add(&work->suspects, hashes[i]);
  }
  work->suspect_count += found;
  return OL_OK;
}

/* A row is a suspect if it is a repeat, or has one later. */
static ol_status flag_suspects(void *argument, size_t task, unsigned worker) {
  (void)worker;
  job *work = argument;
  size_t end = OL_MIN((task + 1) * work->task_rows, work->rows->count);
  size_t found = 0;
  for (size_t row = task * work->task_rows; row < end; row++) {
    uint64_t hash = row_hash(work->rows, row);
    uint64_t bits = bits_of(hash);
    const _Atomic uint64_t *word = &work->suspects.words[hash & work->suspects.mask];
    if ((atomic_load_explicit(word, memory_order_relaxed) & bits) == bits) {
      work->flags[row / 8] |= (uint8_t)(1U << (row % 8));
      found++;
    }
  }
  work->suspect_count += found;
  return OL_OK;
}

/* `table` holds, plus 1, the new places of the suspects so far. */
static bool is_repeat(const ol_rows *rows, size_t row, size_t place, size_t *table, size_t mask) {
  size_t slot = row_hash(rows, row) & mask;
  for (; table[slot]; slot = (slot + 1) & mask)
    if (ol_same_words(rows->values + (table[slot] - 1) * rows->width,
                      rows->values + row * rows->width, rows->width))
      return true;
  table[slot] = place + 1;
  return false;
}

static ol_status compact(ol_context *context, const job *work, ol_rows *rows) {
  size_t slots = ol_power_of_two(2 * work->suspect_count + 1);
  size_t *table = ol_alloc_zeroed(slots, sizeof *table);
  ol_status status = table ? OL_OK : OL_NO_MEMORY;
  size_t kept = 0;
  for (size_t row = 0; status == OL_OK && row < rows->count; row++) {
    if (row % TASK_ROWS == 0)
      status = ol_poll(context, 0);
    if ((work->flags[row / 8] & 1U << (row % 8)) && is_repeat(rows, row, kept, table, slots - 1))
      continue;
    if (kept < row)
      ol_copy_words(rows->values + kept * rows->width, rows->values + row * rows->width,
                    rows->width);
    kept++;
  }
  rows->count = kept;
  ol_free(table);
  return status;
}

ol_status ol_drop_repeats(ol_context *context, ol_rows *rows) {
  for (size_t column = 0; column < rows->width; column++)
    if (rises(rows, column))
      return OL_OK;
  job work = {.rows = rows, .task_rows = (OL_MIN(ol_tuning.parallel_rows, TASK_ROWS) + 1) * 8};
  size_t tasks = (rows->count + work.task_rows - 1) / work.task_rows;
  ol_status status = new_filter(&work.seen, rows->count);
  if (status == OL_OK)
    status = new_filter(&work.suspects, rows->count / 16);
  if (status == OL_OK)
    status = ol_parallel(context, tasks, find_suspects, &work);
  ol_free((void *)work.seen.words);
  if (status == OL_OK && work.suspect_count > 0) {
    work.suspect_count = 0;
    work.flags = ol_alloc_zeroed(rows->count / 8 + 1, 1);
    status = work.flags ? ol_parallel(context, tasks, flag_suspects, &work) : OL_NO_MEMORY;
    if (status == OL_OK)
      status = compact(context, &work, rows);
  }
  ol_free(work.flags);
  ol_free((void *)work.suspects.words);
  return status;
}
