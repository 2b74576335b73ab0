/* The first step of a plan: from spans of the source to batches.
 *
 * A scan may have a late column, whose values only the end of the plan needs. It then hands on a
 * handle in their place. If the source is grouped by all other columns, a handle stands for a whole
 * group, and the steps between run once for the group instead of once for each row. */
#include "eval/worker.h"

static ol_value *handle_output(const ol_worker *worker, const ol_step *step) {
  return step->kind == OL_STEP_SCAN ? ol_output(worker, step, step->outs.size - 1) : NULL;
}

static void number_handles(ol_worker *worker, ol_value *handles, const ol_span *spans,
                           size_t count) {
  for (size_t i = 0; handles && i < count; i++)
    handles[i] = (ol_value)i;
  worker->handles = spans;
}

static ol_status scan_groups(ol_worker *worker, const ol_step *step, const ol_span *spans,
                             size_t count) {
  const ol_layout *layout = worker->firing->source.layout;
  for (size_t k = 0; k < layout->key_width; k++) {
    ol_value *out = ol_output(worker, step, layout->columns[k]);
    for (size_t i = 0; out && i < count; i++)
      out[i] = spans[i].key[k];
  }
  number_handles(worker, handle_output(worker, step), spans, count);
  return ol_forward(worker, step, count);
}

/* Each row is a group of its own here. */
static ol_status forward_rows(ol_worker *worker, const ol_step *step, size_t count) {
  ol_value *handles = handle_output(worker, step);
  if (handles) {
    ol_span *spans = ol_spans(worker, step + worker->firing->plan->step_count);
    const ol_value *values = ol_output(worker, step, step->late);
    for (size_t i = 0; i < count; i++)
      spans[i] = (ol_span){.rows = values + i, .count = 1};
    number_handles(worker, handles, spans, count);
    ol_next_stamp(worker);
  }
  return ol_forward(worker, step, count);
}

static void copy_rows(ol_worker *worker, const ol_step *step, size_t filled, const ol_span *span,
                      size_t start, size_t count) {
  const ol_layout *layout = worker->firing->source.layout;
  size_t width = layout->row_width;
  for (size_t k = 0; k < layout->key_width; k++) {
    ol_value *out = ol_output(worker, step, layout->columns[k]);
    ol_value value = span->key[k];
    for (size_t i = 0; out && i < count; i++)
      out[filled + i] = value;
  }
  for (size_t c = 0; c < width; c++) {
    ol_value *out = ol_output(worker, step, layout->columns[layout->key_width + c]);
    const ol_value *values = span->rows + start * width + c;
    if (out && width == 1)
      ol_copy_words(out + filled, values, count);
    for (size_t i = 0; out && width > 1 && i < count; i++)
      out[filled + i] = values[i * width];
  }
}

static ol_status scan_rows(ol_worker *worker, const ol_step *step, const ol_span *spans,
                           size_t count) {
  size_t filled = 0;
  for (const ol_span *span = spans; span < spans + count; span++)
    for (size_t start = 0, taken = 0; start < span->count; start += taken) {
      taken = OL_MIN(span->count - start, worker->batch - filled);
      copy_rows(worker, step, filled, span, start, taken);
      filled += taken;
      if (filled == worker->batch) {
        OL_TRY(forward_rows(worker, step, filled));
        filled = 0;
      }
    }
  return forward_rows(worker, step, filled);
}

static ol_status scan_spans(ol_worker *worker, const ol_step *step, const ol_span *spans,
                            size_t count) {
  const ol_layout *layout = worker->firing->source.layout;
  ol_next_stamp(worker);
  if (step->kind == OL_STEP_SCAN && layout->row_width == 1 &&
      layout->columns[layout->key_width] == step->late)
    return scan_groups(worker, step, spans, count);
  return scan_rows(worker, step, spans, count);
}

/* Outboxes are merged only between morsels, so a morsel should fill a good part of one at most. */
static void adjust_morsel(ol_worker *worker, size_t words) {
  enum { LEAST_ROWS = 16 };
  if (words > ol_tuning.flush_words / 2)
    worker->morsel = OL_MAX(worker->morsel / 4, LEAST_ROWS);
  else if (words < ol_tuning.flush_words / 16)
    worker->morsel = OL_MIN(worker->morsel * 2, INT32_MAX / 2);
}

ol_status ol_run_morsel(ol_worker *worker) {
  const ol_step *step = worker->firing->plan->steps;
  ol_span *spans = ol_spans(worker, step);
  worker->morsel = OL_MAX(OL_MIN(worker->morsel, ol_tuning.morsel_rows), 1);
  size_t count =
      ol_scan(&worker->firing->source, &worker->scanner, spans, worker->batch, worker->morsel);
  worker->finished = count == 0 || ol_scan_is_over(&worker->firing->source, &worker->scanner);
  if (count == 0)
    return OL_OK;
  size_t before = worker->outbox->runs.words;
  OL_TRY(scan_spans(worker, step, spans, count));
  size_t after = worker->outbox->runs.words;
  if (!worker->finished)
    adjust_morsel(worker, after >= before ? after - before : SIZE_MAX);
  return OL_OK;
}
