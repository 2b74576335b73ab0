/* Random insertions, removals and lookups against a plain array, under random thresholds; and the
 * same with each allocation failing in turn. */
#include "store/answers.h"
#include "store/change.h"

#include <stdio.h>
#include <stdlib.h>

enum { WIDTH = 3, SIDE = 12, CELLS = SIDE * SIDE * SIDE, STEPS = 12 };

typedef struct trial {
  uint64_t state;
  ol_context context;
  ol_value spread; /* between neighbouring values, so that directories are dense or hashed */
  ol_relation *relation;
  ol_answer_cache cache;
  bool model[CELLS];
  bool wrong;
} trial;

static size_t below(trial *test, size_t bound) {
  test->state += OL_GOLDEN;
  return ol_hash_end(ol_hash_end(test->state)) % bound;
}

static void cell_row(const trial *test, size_t cell, ol_value *row) {
  for (size_t c = WIDTH; c-- > 0; cell /= SIDE)
    row[c] = ol_inline(0) + (ol_value)(cell % SIDE) * test->spread;
}

static void shake_tunings(trial *test) {
  static const size_t settings[] = {0, 1, 2, 5, 64, SIZE_MAX};
  const char *name = NULL;
  for (size_t i = 0; ol_tuning_at(i, &name); i++)
    *ol_tuning_at(i, &name) = settings[below(test, OL_COUNT(settings))];
  ol_tuning.dense_slack = OL_MIN(ol_tuning.dense_slack, 64);
  ol_tuning.bitmap_slack = OL_MIN(ol_tuning.bitmap_slack, 4096);
}

static ol_status add_random_rows(trial *test, ol_relation *relation, bool present) {
  ol_rows rows = {.count = below(test, 300), .width = WIDTH};
  rows.values = ol_alloc(rows.count, WIDTH * sizeof(ol_value));
  if (!rows.values)
    return OL_NO_MEMORY;
  for (size_t i = 0; i < rows.count; i++) {
    size_t cell = below(test, CELLS);
    cell_row(test, cell, rows.values + i * WIDTH);
    test->model[cell] = present;
  }
  return ol_relation_adopt(&test->context, relation, &rows, false);
}

static ol_status remove_random_rows(trial *test) {
  ol_relation *doomed = NULL;
  OL_TRY(ol_relation_new(WIDTH, &doomed));
  ol_status status = add_random_rows(test, doomed, false);
  if (status == OL_OK)
    status = ol_relation_remove(&test->context, test->relation, doomed);
  ol_relation_free(doomed);
  return status;
}

/* The model's cells are in standard order. */
static bool agrees(const trial *test, const ol_value *pattern, const ol_value *next, size_t count) {
  for (size_t cell = 0; cell < CELLS; cell++) {
    ol_value row[WIDTH];
    cell_row(test, cell, row);
    bool matches = test->model[cell];
    for (size_t c = 0; c < WIDTH; c++)
      matches &= pattern[c] == OL_NO_VALUE || pattern[c] == row[c];
    if (matches && count-- == 0)
      return false;
    for (size_t c = 0; matches && c < WIDTH; c++)
      if (pattern[c] == OL_NO_VALUE && *next++ != row[c])
        return false;
  }
  return count == 0;
}

static ol_status look_up_at_random(trial *test) {
  ol_value pattern[WIDTH];
  ol_value single[WIDTH] = {0};
  cell_row(test, below(test, CELLS), pattern);
  for (size_t c = 0; c < WIDTH; c++)
    pattern[c] = below(test, 2) ? pattern[c] : OL_NO_VALUE;
  ol_rows answers;
  OL_TRY(
      ol_relation_answers(&test->context, test->relation, &test->cache, pattern, single, &answers));
  test->wrong |= !agrees(test, pattern, answers.values ? answers.values : single, answers.count);
  ol_rows_release(&answers);
  return OL_OK;
}

static ol_status exercise(trial *test) {
  OL_TRY(ol_relation_new(WIDTH, &test->relation));
  ol_relation_choose_member(test->relation, (uint32_t)below(test, WIDTH));
  for (size_t step = 0; step < STEPS; step++) {
    OL_TRY(below(test, 3) ? add_random_rows(test, test->relation, true) : remove_random_rows(test));
    for (size_t i = 0; i < 4; i++)
      OL_TRY(look_up_at_random(test));
    if (below(test, 2))
      ol_relation_shed(test->relation);
  }
  return OL_OK;
}

/* False on a wrong answer, a leak, or a status that the failing allocation does not explain. */
static bool run(uint64_t seed, size_t failing, bool *failed) {
  static const ol_value spreads[] = {1, 3, 1U << 16U, 77777777};
  trial test = {.state = seed};
  test.context.threads = failing ? 1 : 1 + (unsigned)below(&test, 3);
  test.spread = spreads[below(&test, OL_COUNT(spreads))];
  shake_tunings(&test);
  ol_answer_cache_init(&test.cache);
  ol_memory_fail_at(failing);
  ol_status status = exercise(&test);
  *failed = failing && ol_memory_fail_at(0) == 0;
  ol_answer_cache_clear(&test.cache);
  ol_relation_free(test.relation);
  bool ok = !test.wrong && ol_memory_used() == 0 && status == (*failed ? OL_NO_MEMORY : OL_OK);
  if (!ok)
    (void)fprintf(stderr, "seed %d, allocation %zu: status %d, wrong %d, %zu bytes left\n",
                  (int)seed, failing, status, test.wrong, ol_memory_used());
  return ok;
}

int main(void) {
  bool failed = false;
  for (uint64_t seed = 1; seed <= 200; seed++)
    if (!run(seed, 0, &failed))
      return EXIT_FAILURE;
  for (uint64_t seed = 1; seed <= 3; seed++)
    for (size_t nth = 1; nth == 1 || failed; nth += 1 + nth / 64)
      if (!run(seed, nth, &failed))
        return EXIT_FAILURE;
  return EXIT_SUCCESS;
}
