/* One thread's part in the firing of a plan, and what the steps share. */
#ifndef OL_EVAL_WORKER_H
#define OL_EVAL_WORKER_H

#include "eval/fold.h"
#include "eval/plan.h"
#include "eval/target.h"

/* The part of the outbox that rows go to. An index finds repeats as they come. But its key is all
 * columns but one, so for wide rows that seldom repeat, it is cheaper to drop them at the end. */
typedef enum ol_delivery { OL_AS_RUNS, OL_AS_DISTINCT_ROWS, OL_AS_UNCHECKED_ROWS } ol_delivery;

/* What all workers know of the firing. */
typedef struct ol_firing {
  ol_context *context;
  const ol_host *host;
  const ol_plan *plan;
  ol_target *target;
  ol_source source;
  ol_delivery delivery;
  bool may_stop;                      /* a worker with a full outbox stops, for a merge */
  size_t budget;                      /* rows that a worker may derive */
  const ol_step *direct;              /* the step that hands whole groups to the head, or NULL */
  uint32_t direct_keys[OL_MAX_ARITY]; /* the columns of its input that make the head's key */
} ol_firing;

/* What a worker keeps for the step at one position of a plan. */
typedef struct ol_step_memory {
  ol_words words;    /* for use within a batch */
  uint32_t *entries; /* a cache, each of whose entries starts with a stamp */
  size_t slots;
  size_t entry_words; /* in all */
  size_t seen, hits;  /* since it was last judged */
  size_t rest;        /* rows to let by unseen, because it was not paying off */
} ol_step_memory;

typedef struct ol_worker {
  ol_firing *firing;
  unsigned thread;
  size_t batch;
  const ol_value **view;    /* for each column, the values of the current batch */
  ol_value *store;          /* for each column, room for a batch */
  uint32_t *picks;          /* for each step, likewise */
  ol_span *spans;           /* for each step and one more, likewise */
  ol_step_memory *memories; /* for each step */
  size_t view_capacity, store_capacity, pick_capacity, span_capacity, memory_capacity;
  const ol_span *handles; /* what the scan's handles number */
  uint32_t stamp;         /* changes with that numbering */
  uint32_t first_stamp;   /* of the firing */
  ol_scanner scanner;
  size_t morsel;
  bool finished;
  ol_outbox *outbox;
  ol_fold_table table;
  size_t derived;
  size_t handled; /* rows that entered any step */
  size_t unpolled;
  char padding[64];
} ol_worker;

ol_status ol_worker_prepare(ol_worker *worker, ol_firing *firing);
void ol_worker_free(ol_worker *worker);

static inline size_t ol_step_number(const ol_worker *worker, const ol_step *step) {
  return (size_t)(step - worker->firing->plan->steps);
}

static inline const ol_value *ol_input(const ol_worker *worker, const ol_step *step, size_t i) {
  return worker->view[step->ins.items[i]];
}

/* NULL for an output that nothing reads. */
static inline ol_value *ol_output(const ol_worker *worker, const ol_step *step, size_t i) {
  uint32_t column = step->outs.items[i];
  return column == OL_NO_COLUMN ? NULL : worker->store + column * worker->batch;
}

static inline uint32_t *ol_picks(const ol_worker *worker, const ol_step *step) {
  return worker->picks + ol_step_number(worker, step) * worker->batch;
}

static inline ol_span *ol_spans(const ol_worker *worker, const ol_step *step) {
  return worker->spans + ol_step_number(worker, step) * worker->batch;
}

/* Room for `count` words, above 0, that the step has to itself; or NULL. */
static inline ol_value *ol_step_words(const ol_worker *worker, const ol_step *step, size_t count) {
  ol_words *words = &worker->memories[ol_step_number(worker, step)].words;
  words->size = 0;
  return ol_words_extend(words, count);
}

/* Makes the entries of all caches, but for those under the first stamp, out of date. */
void ol_next_stamp(ol_worker *worker);

/* The step's cache, for entries of `width` words; or NULL if it is not worth using on `count` rows.
 */
ol_status ol_open_cache(ol_worker *worker, const ol_step *step, size_t width, size_t count,
                        ol_step_memory **cache);
void ol_judge_cache(ol_step_memory *cache, size_t count, size_t hits);

/* Counts work, and polls after enough of it. A join that derives little can be over budget too. */
static inline ol_status ol_worker_tick(ol_worker *worker, size_t rows) {
  enum { POLL_ROWS = 1 << 15, OVERHEAD_ROWS = 8, STEPS_PER_ROW = 16 };
  worker->handled += rows;
  worker->unpolled += rows + OVERHEAD_ROWS;
  if (worker->unpolled < POLL_ROWS)
    return OL_OK;
  worker->unpolled = 0;
  if (worker->handled / STEPS_PER_ROW > worker->firing->budget)
    return OL_OVER_BUDGET;
  return ol_poll(worker->firing->context, worker->thread);
}

/* Runs the next step on the `count` rows that `step` has picked. */
ol_status ol_forward(ol_worker *worker, const ol_step *step, size_t count);

/* Likewise for a step that picked `kept` of `count` rows in order. If it kept all, the picks are
 * not read, and nothing is copied. */
ol_status ol_forward_kept(ol_worker *worker, const ol_step *step, size_t kept, size_t count);

/* Continues input row `row` by `count` rows of the step's outputs, forwarding each full batch.
 * `filled` counts the rows that still wait to be forwarded. */
OL_SPECIALISED ol_status ol_continue_row(ol_worker *worker, const ol_step *step, size_t *filled,
                                         size_t row, const ol_value *rows, size_t count,
                                         size_t width) {
  while (count > 0) {
    size_t taken = OL_MIN(count, worker->batch - *filled);
    uint32_t *picks = ol_picks(worker, step) + *filled;
    for (size_t i = 0; step->carry.size > 0 && i < taken; i++)
      picks[i] = (uint32_t)row;
    for (size_t c = 0; c < width; c++) {
      ol_value *out = ol_output(worker, step, c);
      if (out && width == 1)
        ol_copy_words(out + *filled, rows, taken);
      for (size_t i = 0; out && width > 1 && i < taken; i++)
        out[*filled + i] = rows[i * width + c];
    }
    rows += taken * width;
    count -= taken;
    *filled += taken;
    if (*filled == worker->batch) {
      *filled = 0;
      OL_TRY(ol_forward(worker, step, worker->batch));
    }
  }
  return OL_OK;
}

/* The steps. Each takes a batch of `count` rows, above 0. */
typedef ol_status ol_step_function(ol_worker *worker, const ol_step *step, size_t count);
ol_step_function ol_step_expand, ol_step_probe, ol_step_exists, ol_step_member, ol_step_intersect;
ol_step_function ol_step_compare, ol_step_tie, ol_step_kind_test, ol_step_build, ol_step_match;
ol_step_function ol_step_is, ol_step_test, ol_step_between, ol_step_call;
ol_step_function ol_step_distinct, ol_step_emit, ol_step_fold;

/* Runs the plan on the next morsel of the source, or sets `finished`. */
ol_status ol_run_morsel(ol_worker *worker);

/* Gives the head, for each input row of the firing's direct step, the members in its span. */
ol_status ol_emit_spans(ol_worker *worker, const ol_span *spans, size_t count);

/* Gives the head `count` rows, as one array for each column. */
ol_status ol_emit_columns(ol_worker *worker, const ol_value *const *columns, size_t count);

#endif
