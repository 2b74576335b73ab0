/* Prolog as the evaluator's host: the calls into engine/planner.pl and engine/goals.pl, and the
 * predicates through which a goal reads its batch and hands back its solutions. */
#include "swi/handle.h"

#include "base/clock.h"

#define PROGRESS_SECONDS 0.25

typedef struct batch {
  ol_call *call;
  ol_stratum_handle *run;
  size_t row;
  bool undecided;
} batch;

static _Thread_local batch *current;

/* Calls a predicate on the references from `arguments` on, which the caller made in `frame`. */
static bool call_prolog(const char *module, const char *name, int arity, term_t arguments) {
  return arguments &&
         PL_call_predicate(NULL, PL_Q_PASS_EXCEPTION, PL_predicate(name, arity, module), arguments);
}

/* An exception must outlive the frame that it was raised in. */
static ol_status close_frame(fid_t frame, bool ok) {
  if (frame && ok)
    PL_discard_foreign_frame(frame);
  else if (frame)
    PL_close_foreign_frame(frame);
  return ok ? OL_OK : OL_RAISED;
}

static ol_status make_plan(void *host, size_t rule, size_t delta, unsigned caution,
                           ol_plan **plan) {
  const ol_stratum_handle *handle = host;
  fid_t frame = PL_open_foreign_frame();
  term_t args = frame ? PL_new_term_refs(4) : 0;
  bool ok = args && PL_recorded(handle->rules[rule], args) && PL_put_uint64(args + 1, delta) &&
            PL_put_uint64(args + 2, caution) &&
            call_prolog("ordlog_planner", "plan_rule", 4, args) && ol_swi_get_plan(args + 3, plan);
  if (!ok) {
    ol_plan_free(*plan, &ol_swi_host);
    *plan = NULL;
  }
  return close_frame(frame, ok);
}

static ol_status call_recorded(const char *name, void *goal) {
  fid_t frame = PL_open_foreign_frame();
  term_t term = frame ? PL_new_term_ref() : 0;
  return close_frame(frame,
                     term && PL_recorded(goal, term) && call_prolog("ordlog_goals", name, 1, term));
}

static ol_status call_goal(void *host, void *goal, ol_call *call) {
  batch work = {.call = call, .run = host};
  batch *outer = current;
  current = &work;
  ol_status status = call_recorded("run_batch", goal);
  current = outer;
  return status == OL_OK && work.undecided ? OL_UNDECIDED : status;
}

static ol_status run_hook(void *host, void *goal) {
  (void)host;
  return call_recorded("run_hook", goal);
}

static ol_status sum(void *host, const ol_words *numbers, bool inexact, int64_t divisor,
                     ol_value *result) {
  (void)host;
  fid_t frame = PL_open_foreign_frame();
  term_t args = frame ? PL_new_term_refs(4) : 0;
  return close_frame(frame, args && ol_swi_unify_values(args, numbers->items, numbers->size) &&
                                PL_put_bool(args + 1, inexact) && PL_put_int64(args + 2, divisor) &&
                                call_prolog("ordlog_goals", "exact_sum", 4, args) &&
                                ol_swi_get_value(args + 3, result));
}

static void release_goal(void *goal) {
  PL_erase(goal);
}

const ol_host ol_swi_host = {make_plan, call_goal, run_hook, sum, release_goal};

static ol_status report_progress(const ol_stratum_handle *handle) {
  const ol_target *growing = ol_stratum_growing(&handle->stratum);
  record_t label = ol_swi_growing_label();
  fid_t frame = PL_open_foreign_frame();
  term_t args = frame ? PL_new_term_refs(4) : 0;
  return close_frame(frame, args && PL_put_term(args, handle->progress) &&
                                PL_put_uint64(args + 1, handle->stratum.round) &&
                                PL_recorded(label, args + 2) &&
                                PL_put_uint64(args + 3, growing->relation->size) &&
                                call_prolog("ordlog_goals", "report_progress", 4, args));
}

ol_status ol_swi_poll_run(void *handle) {
  ol_stratum_handle *run = handle;
  OL_TRY(ol_swi_poll(NULL));
  if (!run->progress || ol_seconds() < run->next_progress)
    return OL_OK;
  bool first = run->next_progress == 0;
  run->next_progress = ol_seconds() + PROGRESS_SECONDS;
  return first ? OL_OK : report_progress(run);
}

/* Gives the inputs of each row of the current batch. */
static foreign_t batch_row(term_t inputs, control_t control) {
  if (PL_foreign_control(control) == PL_PRUNED)
    return TRUE;
  term_t argument = PL_new_term_ref();
  if (!current || !argument || current->undecided ||
      (current->run->progress && ol_swi_poll_run(current->run) != OL_OK))
    return FALSE;
  const ol_call *call = current->call;
  size_t turn = (size_t)PL_foreign_context(control);
  size_t row = current->row = call->rows[turn];
  for (size_t i = 0; i < call->input_count; i++)
    if (!PL_get_arg_sz(i + 1, inputs, argument) ||
        !ol_swi_unify_value(argument, call->view[call->inputs[i]][row]))
      return FALSE;
  if (turn + 1 < call->count)
    PL_retry((intptr_t)turn + 1);
  return TRUE;
}

/* Adds a solution for the current row, and fails; but succeeds if an output is not ground. */
static foreign_t batch_refuses(term_t outputs) {
  term_t argument = PL_new_term_ref();
  if (!current || !argument)
    return FALSE;
  ol_call *call = current->call;
  ol_value *solution = ol_words_extend(&call->results, call->output_count + 1);
  if (!solution)
    return ol_swi_status(OL_NO_MEMORY);
  solution[0] = (ol_value)current->row;
  for (size_t i = 1; i <= call->output_count; i++) {
    ol_status status = PL_get_arg_sz(i, outputs, argument)
                           ? ol_swi_read_value(argument, true, &solution[i])
                           : OL_UNDECIDED;
    if (status != OL_OK) {
      call->results.size -= call->output_count + 1;
      return status == OL_UNDECIDED || ol_swi_status(status);
    }
  }
  return FALSE;
}

/* Ends the batch, and has its rule planned again with more caution. */
static foreign_t batch_undecided(void) {
  if (current)
    current->undecided = true;
  return TRUE;
}

static foreign_t native_function(term_t name, term_t arity) {
  char *text = NULL;
  size_t count = 0;
  return PL_get_atom_chars(name, &text) && PL_get_size_ex(arity, &count) &&
         ol_function_named(text, count);
}

void ol_swi_install_host(void) {
  const char *module = "ordlog_goals";
  PL_register_foreign_in_module(module, "batch_row", 1, batch_row, PL_FA_NONDETERMINISTIC);
  PL_register_foreign_in_module(module, "batch_refuses", 1, batch_refuses, 0);
  PL_register_foreign_in_module(module, "batch_undecided", 0, batch_undecided, 0);
  PL_register_foreign_in_module("ordlog_native", "native_function", 2, native_function, 0);
}
