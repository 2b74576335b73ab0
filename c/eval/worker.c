#include "eval/worker.h"

static ol_status reserve(void *array, size_t *capacity, size_t needed, size_t size) {
  return needed <= *capacity ? OL_OK : ol_reserve(array, capacity, needed, size);
}

static ol_status make_room(ol_worker *worker, const ol_plan *plan) {
  size_t steps = plan->step_count;
  size_t known = worker->memory_capacity;
  OL_TRY(reserve(&worker->memories, &worker->memory_capacity, steps, sizeof(ol_step_memory)));
  for (size_t i = known; i < worker->memory_capacity; i++)
    worker->memories[i] = (ol_step_memory){0};
  OL_TRY(reserve((void *)&worker->view, &worker->view_capacity, plan->columns, sizeof(void *)));
  OL_TRY(reserve(&worker->store, &worker->store_capacity, plan->columns * plan->batch,
                 sizeof(ol_value)));
  OL_TRY(reserve(&worker->picks, &worker->pick_capacity, steps * plan->batch, sizeof(uint32_t)));
  return reserve(&worker->spans, &worker->span_capacity, (steps + 1) * plan->batch,
                 sizeof(ol_span));
}

ol_status ol_worker_prepare(ol_worker *worker, ol_firing *firing) {
  const ol_plan *plan = firing->plan;
  OL_TRY(make_room(worker, plan));
  worker->firing = firing;
  worker->batch = plan->batch;
  for (size_t c = 0; c < plan->columns; c++)
    worker->view[c] =
        (c < plan->constants.size ? plan->constant_columns : worker->store) + c * plan->batch;
  worker->scanner = (ol_scanner){0};
  worker->morsel = plan->morsel;
  ol_next_stamp(worker);
  worker->first_stamp = worker->stamp;
  worker->finished = false;
  worker->derived = worker->handled = 0;
  return OL_OK;
}

void ol_worker_free(ol_worker *worker) {
  for (size_t i = 0; i < worker->memory_capacity; i++) {
    ol_words_free(&worker->memories[i].words);
    ol_free(worker->memories[i].entries);
  }
  ol_free(worker->memories);
  ol_free((void *)worker->view);
  ol_free(worker->store);
  ol_free(worker->picks);
  ol_free(worker->spans);
  ol_fold_table_free(&worker->table);
}

void ol_next_stamp(ol_worker *worker) {
  if (++worker->stamp != 0)
    return;
  worker->stamp = worker->first_stamp = 1;
  for (size_t i = 0; i < worker->memory_capacity; i++)
    if (worker->memories[i].entries)
      memset(worker->memories[i].entries, 0, worker->memories[i].entry_words * sizeof(uint32_t));
}

/* Entries of another width are not reused: a value must not be read as a stamp. */
ol_status ol_open_cache(ol_worker *worker, const ol_step *step, size_t width, size_t count,
                        ol_step_memory **cache) {
  enum { MOST_SLOTS = 1 << 16, FEW_ROWS = 32 };
  ol_step_memory *memory = &worker->memories[ol_step_number(worker, step)];
  *cache = NULL;
  if (ol_tuning.repeat_slots == 0 || memory->rest >= count ||
      count < OL_MIN(FEW_ROWS, worker->batch)) {
    memory->rest -= OL_MIN(memory->rest, count);
    return OL_OK;
  }
  size_t slots = ol_power_of_two(OL_MIN(ol_tuning.repeat_slots, MOST_SLOTS));
  if (memory->slots != slots || memory->entry_words != slots * width) {
    ol_free(memory->entries);
    memory->entries = ol_alloc_zeroed(slots * width, sizeof *memory->entries);
    memory->slots = memory->entries ? slots : 0;
    memory->entry_words = slots * width;
  }
  *cache = memory;
  return memory->entries ? OL_OK : OL_NO_MEMORY;
}

/* A cache that hits less than an eighth of the time rests for a while. */
void ol_judge_cache(ol_step_memory *cache, size_t count, size_t hits) {
  enum { TRIAL_ROWS = 1 << 13, REST_ROWS = 1 << 17 };
  cache->seen += count;
  cache->hits += hits;
  if (cache->seen < TRIAL_ROWS)
    return;
  cache->rest = cache->hits < cache->seen / 8 ? REST_ROWS : 0;
  cache->seen = cache->hits = 0;
}

static ol_status run_next(ol_worker *worker, const ol_step *step, size_t count) {
  static ol_step_function *const functions[] = {
      [OL_STEP_EXPAND] = ol_step_expand,
      [OL_STEP_PROBE] = ol_step_probe,
      [OL_STEP_EXISTS] = ol_step_exists,
      [OL_STEP_MEMBER] = ol_step_member,
      [OL_STEP_INTERSECT] = ol_step_intersect,
      [OL_STEP_COMPARE] = ol_step_compare,
      [OL_STEP_TIE] = ol_step_tie,
      [OL_STEP_KIND] = ol_step_kind_test,
      [OL_STEP_BUILD] = ol_step_build,
      [OL_STEP_MATCH] = ol_step_match,
      [OL_STEP_IS] = ol_step_is,
      [OL_STEP_TEST] = ol_step_test,
      [OL_STEP_BETWEEN] = ol_step_between,
      [OL_STEP_CALL] = ol_step_call,
      [OL_STEP_DISTINCT] = ol_step_distinct,
      [OL_STEP_EMIT] = ol_step_emit,
      [OL_STEP_FOLD] = ol_step_fold,
      [OL_STEP_SEED] = ol_step_fold,
  };
  OL_TRY(ol_worker_tick(worker, count));
  return functions[step[1].kind](worker, step + 1, count);
}

ol_status ol_forward(ol_worker *worker, const ol_step *step, size_t count) {
  if (count == 0)
    return OL_OK;
  const uint32_t *restrict picks = ol_picks(worker, step);
  for (size_t c = 0; c < step->carry.size; c += 2) {
    const ol_value *restrict from = worker->view[step->carry.items[c]];
    ol_value *restrict to = worker->store + step->carry.items[c + 1] * worker->batch;
    for (size_t i = 0; i < count; i++)
      to[i] = from[picks[i]];
    worker->view[step->carry.items[c + 1]] = to;
  }
  return run_next(worker, step, count);
}

ol_status ol_forward_kept(ol_worker *worker, const ol_step *step, size_t kept, size_t count) {
  if (kept < count)
    return ol_forward(worker, step, kept);
  for (size_t c = 0; c < step->carry.size; c += 2)
    worker->view[step->carry.items[c + 1]] = worker->view[step->carry.items[c]];
  return run_next(worker, step, count);
}
