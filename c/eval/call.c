/* The step that calls a goal of the host. For a pure goal, it remembers the outcome for recent
 * inputs that had one solution or none. An entry is a stamp, that number, the inputs and the
 * outputs. */
#include "eval/worker.h"

enum { STAMP, SOLUTIONS, INPUTS };

static ol_status forward_results(ol_worker *worker, const ol_step *step, const ol_words *results) {
  size_t width = step->outs.size;
  uint32_t *picks = ol_picks(worker, step);
  for (size_t done = 0, total = results->size / (width + 1); done < total;) {
    size_t count = OL_MIN(total - done, worker->batch);
    const ol_value *solutions = results->items + done * (width + 1);
    for (size_t i = 0; i < count; i++)
      picks[i] = solutions[i * (width + 1)];
    for (size_t c = 0; c < width; c++) {
      ol_value *out = ol_output(worker, step, c);
      for (size_t i = 0; out && i < count; i++)
        out[i] = solutions[i * (width + 1) + c + 1];
    }
    OL_TRY(ol_forward(worker, step, count));
    done += count;
  }
  return OL_OK;
}

static size_t entry_width(const ol_step *step) {
  return INPUTS + step->ins.size + step->outs.size;
}

/* The entry for a row's inputs. `known` tells whether it holds them. */
static uint32_t *entry_for(const ol_worker *worker, const ol_step *step,
                           const ol_step_memory *cache, size_t row, bool *known) {
  uint64_t hash = 0;
  for (size_t i = 0; i < step->ins.size; i++)
    hash = ol_hash_step(hash, ol_input(worker, step, i)[row]);
  uint32_t *entry = cache->entries + (hash & (cache->slots - 1)) * entry_width(step);
  *known = entry[STAMP] == worker->first_stamp;
  for (size_t i = 0; i < step->ins.size; i++)
    *known &= entry[INPUTS + i] == ol_input(worker, step, i)[row];
  return entry;
}

/* Answers the rows that the cache knows, and leaves the others to the call. */
static ol_status recall(const ol_worker *worker, const ol_step *step, const ol_step_memory *cache,
                        ol_call *call, uint32_t *unknown) {
  size_t count = call->count;
  call->count = 0;
  for (uint32_t row = 0; row < count; row++) {
    bool known = false;
    const uint32_t *entry = entry_for(worker, step, cache, row, &known);
    if (!known) {
      unknown[call->count++] = row;
    } else if (entry[SOLUTIONS]) {
      OL_TRY(ol_words_append(&call->results, &row, 1));
      OL_TRY(ol_words_append(&call->results, entry + INPUTS + step->ins.size, step->outs.size));
    }
  }
  return OL_OK;
}

/* The call's results start at `next`, in the order of its rows. */
static void learn(const ol_worker *worker, const ol_step *step, const ol_step_memory *cache,
                  const ol_call *call, size_t next) {
  for (const uint32_t *row = call->rows; row < call->rows + call->count; row++) {
    uint32_t solutions = 0;
    for (; next < call->results.size && call->results.items[next] == *row; solutions++)
      next += step->outs.size + 1;
    if (solutions > 1)
      continue;
    bool known = false;
    uint32_t *entry = entry_for(worker, step, cache, *row, &known);
    entry[STAMP] = worker->first_stamp;
    entry[SOLUTIONS] = solutions;
    for (size_t i = 0; i < step->ins.size; i++)
      entry[INPUTS + i] = ol_input(worker, step, i)[*row];
    for (size_t i = 0; solutions && i < step->outs.size; i++)
      entry[INPUTS + step->ins.size + i] = call->results.items[next - step->outs.size + i];
  }
}

static ol_status solve(ol_worker *worker, const ol_step *step, ol_call *call) {
  const ol_firing *firing = worker->firing;
  uint32_t *rows = ol_picks(worker, step);
  size_t count = call->count;
  ol_step_memory *cache = NULL;
  call->rows = rows;
  if (step->pure)
    OL_TRY(ol_open_cache(worker, step, entry_width(step), count, &cache));
  if (cache)
    OL_TRY(recall(worker, step, cache, call, rows));
  for (uint32_t row = 0; !cache && row < count; row++)
    rows[row] = row;
  size_t recalled = call->results.size;
  if (call->count > 0)
    OL_TRY(firing->host->call(firing->context->host, step->goal, call));
  if (cache) {
    learn(worker, step, cache, call, recalled);
    ol_judge_cache(cache, count, count - call->count);
  }
  return OL_OK;
}

ol_status ol_step_call(ol_worker *worker, const ol_step *step, size_t count) {
  if (!step->goal)
    return OL_UNDECIDED;
  ol_call call = {.view = worker->view,
                  .inputs = step->ins.items,
                  .input_count = step->ins.size,
                  .output_count = step->outs.size,
                  .count = count};
  ol_status status = solve(worker, step, &call);
  if (status == OL_OK)
    status = forward_results(worker, step, &call.results);
  ol_words_free(&call.results);
  return status;
}
