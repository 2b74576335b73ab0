/* The last step of a plan: from batches to the worker's outbox, or to its table of groups. */
#include "eval/worker.h"

enum { OVERFLOW_FACTOR = 8 };

static inline ol_status count_derived(ol_worker *worker, size_t rows) {
  const ol_relation *relation = worker->firing->target->relation;
  worker->derived += rows;
  if (worker->derived > worker->firing->budget)
    return OL_OVER_BUDGET;
  size_t words = worker->outbox->runs.words;
  return words / OVERFLOW_FACTOR > ol_tuning.flush_words
             ? ol_outbox_compact(worker->outbox, relation)
             : OL_OK;
}

static ol_status emit_rows(ol_worker *worker, const ol_value *const *columns, size_t count) {
  const ol_firing *firing = worker->firing;
  uint32_t width = firing->target->relation->width;
  ol_value *rows = ol_words_extend(&worker->outbox->flat, count * width);
  if (!rows)
    return OL_NO_MEMORY;
  for (size_t c = 0; c < width; c++)
    for (size_t i = 0; i < count; i++)
      rows[i * width + c] = columns[c][i];
  return firing->delivery == OL_AS_UNCHECKED_ROWS
             ? ol_outbox_check(firing->context, worker->thread, worker->outbox, width)
             : OL_OK;
}

ol_status ol_emit_columns(ol_worker *worker, const ol_value *const *columns, size_t count) {
  const ol_layout *head = &worker->firing->target->relation->primary_layout;
  bool as_runs = worker->firing->delivery == OL_AS_RUNS || worker->outbox->repetitive;
  OL_TRY(as_runs ? ol_runs_add_columns(&worker->outbox->runs, head, columns, count)
                 : emit_rows(worker, columns, count));
  return count_derived(worker, count);
}

OL_SPECIALISED ol_status emit_span(ol_runs *runs, const ol_value *key, size_t key_width,
                                   const ol_span *span, size_t lent) {
  if (span->count > lent)
    return ol_runs_lend(runs, key, key_width, span->rows, span->count);
  ol_value *members = ol_runs_extend(runs, key, key_width, span->count, 1);
  if (!members)
    return OL_NO_MEMORY;
  ol_copy_words(members, span->rows, span->count);
  return OL_OK;
}

/* A round's new rows outlast its merges, so their groups can be lent. A single row may be a copy.
 */
OL_SPECIALISED ol_status emit_spans(ol_worker *worker, const ol_span *spans, size_t count,
                                    size_t key_width) {
  enum { CHECK_ROWS = 1 << 14 };
  const ol_firing *firing = worker->firing;
  bool lasting = firing->direct->kind == OL_STEP_EXPAND && firing->plan->steps->from_delta;
  size_t lent = lasting ? OL_MAX(ol_tuning.lent_rows, 1) : SIZE_MAX;
  ol_value key[OL_MAX_ARITY];
  for (size_t i = 0, rows = 0; i < count; rows = 0) {
    for (; i < count && rows < CHECK_ROWS; i++) {
      if (spans[i].count == 0)
        continue;
      for (size_t k = 0; k < key_width; k++)
        key[k] = worker->view[worker->firing->direct_keys[k]][i];
      OL_TRY(emit_span(&worker->outbox->runs, key, key_width, &spans[i], lent));
      rows += spans[i].count;
    }
    OL_TRY(count_derived(worker, rows));
    OL_TRY(ol_worker_tick(worker, rows));
  }
  return OL_OK;
}

ol_status ol_emit_spans(ol_worker *worker, const ol_span *spans, size_t count) {
  size_t key_width = worker->firing->target->relation->primary_layout.key_width;
  return key_width == 1 ? emit_spans(worker, spans, count, 1)
                        : emit_spans(worker, spans, count, key_width);
}

static void gather_inputs(const ol_worker *worker, const ol_step *step, const ol_value **columns) {
  for (size_t i = 0; i < step->ins.size; i++)
    columns[i] = ol_input(worker, step, i);
}

ol_status ol_step_emit(ol_worker *worker, const ol_step *step, size_t count) {
  const ol_value *columns[OL_MAX_ARITY];
  gather_inputs(worker, step, columns);
  return ol_emit_columns(worker, columns, count);
}

ol_status ol_step_fold(ol_worker *worker, const ol_step *step, size_t count) {
  const ol_value *columns[OL_MAX_ARITY];
  gather_inputs(worker, step, columns);
  uint32_t *groups = ol_picks(worker, step);
  OL_TRY(ol_fold_locate(&worker->table, columns, count, groups));
  if (step->kind == OL_STEP_SEED)
    return OL_OK;
  OL_TRY(ol_fold_add(&worker->table, groups, columns + worker->table.folds->key_width, count));
  worker->derived += count;
  return worker->derived > worker->firing->budget ? OL_OVER_BUDGET : OL_OK;
}
