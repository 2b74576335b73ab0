/* The foreign predicates that make and run strata. The term that describes one is
 *
 *     stratum(Targets, Rules, Gates, AfterRound, ExactRounds, Relations)
 *     target(Relation, MemberColumn)
 *     rule(Target, Schedule, Reads, Folds, ForThePlanner)   Folds: none or folds(KeyWidth, Kinds)
 *     read(Relation, Target, Needed)                        Target: a number from 0, or none
 *     gate(FromTarget, ToTarget, LevelOrGoal)
 *
 * Relations are those of the targets, and then all others that the rules name. */
#include "swi/handle.h"

#include "value/sweep.h"

static _Thread_local ol_stratum_handle *innermost; /* of this thread's runs */

record_t ol_swi_growing_label(void) {
  const ol_stratum *stratum = innermost ? &innermost->stratum : NULL;
  return stratum ? innermost->handles[ol_stratum_growing(stratum) - stratum->targets]->label : NULL;
}

static bool plan_reads(const ol_plan *plan, const ol_relation *relation) {
  for (; plan; plan = plan->next)
    for (const ol_step *step = plan->steps; step < plan->steps + plan->step_count; step++)
      for (size_t i = 0; i < step->access_count; i++)
        if (step->accesses[i].relation == relation)
          return true;
  return false;
}

bool ol_swi_is_in_use(const ol_relation *relation) {
  for (const ol_stratum_handle *run = innermost; run; run = run->outer) {
    const ol_rule *rule = run->stratum.firing;
    if (rule && rule->target->relation == relation)
      return true;
    for (size_t i = 0; rule && i <= rule->read_count; i++)
      if (plan_reads(rule->variants[i].plan, relation))
        return true;
  }
  return false;
}

static ol_status mark_constants(ol_root *root, size_t *words) {
  const ol_stratum *stratum = &((ol_stratum_handle *)root)->stratum;
  for (size_t r = 0; r < stratum->rule_count; r++) {
    const ol_rule *rule = &stratum->rules[r];
    for (size_t i = 0; rule->variants && i <= rule->read_count; i++, ++*words)
      for (const ol_plan *plan = rule->variants[i].plan; plan; plan = plan->next)
        OL_TRY(ol_sweep_mark(plan->constants.items, plan->constants.size));
  }
  return OL_OK;
}

static void empty(ol_stratum_handle *handle) {
  if (handle->root.mark)
    ol_swi_remove_root(&handle->root);
  for (size_t i = 0; handle->rules && i < handle->stratum.rule_count; i++)
    if (handle->rules[i])
      PL_erase(handle->rules[i]);
  if (handle->relations)
    PL_erase(handle->relations);
  ol_free((void *)handle->rules);
  ol_free((void *)handle->handles);
  ol_stratum_clear(&handle->stratum);
  *handle = (ol_stratum_handle){.freed = true};
}

static int release_blob(atom_t blob) {
  ol_stratum_handle *handle = PL_blob_data(blob, NULL, NULL);
  empty(handle);
  ol_free(handle);
  return TRUE;
}

static PL_blob_t blob_type = OL_SWI_BLOB_TYPE("ordlog_stratum", release_blob);

static bool get_target(term_t term, const ol_stratum *stratum, ol_target **target) {
  size_t number = 0;
  if (!term || !PL_get_size_ex(term, &number) || number >= stratum->target_count)
    return false;
  *target = &stratum->targets[number];
  return true;
}

static bool get_flag(term_t term, bool *flag) {
  int value = 0;
  bool ok = term && PL_get_bool_ex(term, &value);
  *flag = value;
  return ok;
}

static bool record(term_t term, void *place) {
  record_t copy = term ? PL_record(term) : NULL;
  memcpy(place, (const void *)&copy, sizeof(record_t));
  return term && ol_swi_status(copy ? OL_OK : OL_NO_MEMORY);
}

static bool read_handle(term_t term, void *item, void *unused) {
  (void)unused;
  return ol_swi_get_handle(term, item);
}

static bool read_target(term_t term, void *item, void *unused) {
  (void)unused;
  ol_target *target = item;
  size_t member = 0;
  term_t column = ol_swi_argument(term, 2);
  bool ok = ol_swi_get_relation(ol_swi_argument(term, 1), &target->relation) && column &&
            PL_get_size_ex(column, &member) && member < target->relation->width;
  target->member = (uint32_t)member;
  return ok;
}

static bool read_read(term_t term, void *item, void *stratum) {
  ol_read *read = item;
  term_t target = ol_swi_argument(term, 2);
  if (!target || (PL_is_integer(target) && !get_target(target, stratum, &read->target)))
    return false;
  if (read->target)
    read->target->recursive = true;
  return ol_swi_get_relation(ol_swi_argument(term, 1), &read->relation) &&
         get_flag(ol_swi_argument(term, 3), &read->needed);
}

static bool read_fold_kind(term_t term, void *item, void *unused) {
  static const char *const names[] = {"count", "sum", "mean", "min", "max", "list", "set", NULL};
  (void)unused;
  return ol_swi_get_choice(term, names, item);
}

static bool read_folds(term_t term, ol_rule *rule) {
  if (!term || !PL_is_compound(term))
    return term != 0;
  ol_folds *folds = rule->folds = ol_alloc_zeroed(1, sizeof *folds);
  term_t keys = ol_swi_argument(term, 1);
  return (folds || ol_swi_status(OL_NO_MEMORY)) && keys && folds &&
         PL_get_size_ex(keys, &folds->key_width) &&
         ol_swi_read_list(ol_swi_argument(term, 2), &folds->kinds.items, &folds->kinds.size,
                          sizeof(uint32_t), read_fold_kind, NULL) &&
         folds->key_width + folds->kinds.size == rule->target->relation->arity;
}

static bool read_rule(term_t term, void *item, void *stratum) {
  static const char *const schedules[] = {"on_new_rows", "every_round", "once", NULL};
  ol_rule *rule = item;
  unsigned schedule = 0;
  if (!get_target(ol_swi_argument(term, 1), stratum, &rule->target) ||
      !ol_swi_get_choice(ol_swi_argument(term, 2), schedules, &schedule) ||
      !ol_swi_read_list(ol_swi_argument(term, 3), &rule->reads, &rule->read_count, sizeof(ol_read),
                        read_read, stratum))
    return false;
  rule->schedule = (ol_schedule)schedule;
  rule->target->rules++;
  rule->variants = ol_alloc_zeroed(rule->read_count + 1, sizeof *rule->variants);
  return ol_swi_status(rule->variants ? OL_OK : OL_NO_MEMORY) &&
         read_folds(ol_swi_argument(term, 4), rule);
}

static bool record_rule(term_t term, void *item, void *unused) {
  (void)unused;
  return record(ol_swi_argument(term, 5), item);
}

static bool read_gate(term_t term, void *item, void *stratum) {
  ol_gate *gate = item;
  term_t how = ol_swi_argument(term, 3);
  if (!how || !get_target(ol_swi_argument(term, 1), stratum, &gate->from) ||
      !get_target(ol_swi_argument(term, 2), stratum, &gate->to))
    return false;
  gate->from->waiting = true;
  return PL_is_integer(how) ? PL_get_int64_ex(how, &gate->level) : record(how, &gate->goal);
}

static bool read_stratum(term_t term, ol_stratum_handle *handle) {
  ol_stratum *stratum = &handle->stratum;
  stratum->host = &ol_swi_host;
  term_t targets = ol_swi_argument(term, 1);
  term_t rules = ol_swi_argument(term, 2);
  term_t after = ol_swi_argument(term, 4);
  term_t relations = ol_swi_argument(term, 6);
  return after && record(relations, &handle->relations) &&
         ol_swi_read_list(relations, &handle->handles, &handle->handle_count, sizeof(void *),
                          read_handle, NULL) &&
         ol_swi_read_list(targets, &stratum->targets, &stratum->target_count, sizeof(ol_target),
                          read_target, NULL) &&
         ol_swi_read_list(rules, &stratum->rules, &stratum->rule_count, sizeof(ol_rule), read_rule,
                          stratum) &&
         ol_swi_read_list(rules, &handle->rules, NULL, sizeof(record_t), record_rule, NULL) &&
         ol_swi_read_list(ol_swi_argument(term, 3), &stratum->gates, &stratum->gate_count,
                          sizeof(ol_gate), read_gate, stratum) &&
         (PL_is_atom(after) || record(after, &stratum->after_round)) &&
         get_flag(ol_swi_argument(term, 5), &stratum->exact_rounds);
}

static foreign_t stratum_make(term_t term, term_t blob) {
  ol_stratum_handle *handle = ol_alloc_zeroed(1, sizeof *handle);
  if (!handle)
    return ol_swi_status(OL_NO_MEMORY);
  if (!read_stratum(term, handle)) {
    empty(handle);
    ol_free(handle);
    return !PL_exception(0) && PL_domain_error("stratum", term);
  }
  handle->root.mark = mark_constants;
  ol_swi_add_root(&handle->root);
  return ol_swi_unify_pointer(blob, handle, &blob_type);
}

static ol_stratum_handle *get_stratum(term_t blob) {
  ol_stratum_handle *handle = ol_swi_pointer_of(blob, &blob_type);
  if (!handle)
    (void)PL_type_error(blob_type.name, blob);
  else if (handle->freed)
    (void)PL_existence_error(blob_type.name, blob);
  return handle && !handle->freed ? handle : NULL;
}

/* A stratum that is running is emptied when its run ends. */
static foreign_t stratum_release(term_t blob) {
  ol_stratum_handle *handle = ol_swi_pointer_of(blob, &blob_type);
  if (!handle)
    return PL_type_error(blob_type.name, blob) != 0;
  handle->freed = true;
  if (!handle->running)
    empty(handle);
  return TRUE;
}

/* options(Closed, Profile, Budget, MaxRounds, Progress); a bound of 0 rounds is none. */
static bool read_options(term_t term, ol_run_options *options, term_t *progress) {
  term_t budget = ol_swi_argument(term, 3);
  term_t rounds = ol_swi_argument(term, 4);
  term_t closure = ol_swi_argument(term, 5);
  options->budget = SIZE_MAX;
  if (!closure || !get_flag(ol_swi_argument(term, 1), &options->closed) ||
      !get_flag(ol_swi_argument(term, 2), &options->profile) ||
      (PL_is_integer(budget) && !PL_get_size_ex(budget, &options->budget)) ||
      !PL_get_size_ex(rounds, &options->max_rounds))
    return false;
  options->max_rounds = options->max_rounds ? options->max_rounds : SIZE_MAX;
  *progress = PL_is_atom(closure) ? 0 : closure;
  return true;
}

static bool may_run(const ol_stratum_handle *handle) {
  for (size_t i = 0; i < handle->stratum.target_count; i++)
    if (ol_swi_is_in_use(handle->handles[i]->relation) || !ol_swi_await_readers(handle->handles[i]))
      return false;
  return !handle->running;
}

static bool unify_outcome(term_t outcome, const ol_stratum_handle *handle, ol_status status) {
  const ol_stratum *stratum = &handle->stratum;
  if (status == OL_OK || status == OL_OVER_BUDGET)
    return PL_unify_atom_chars(outcome, status == OL_OK ? "done" : "over_budget");
  if (status != OL_BAD_INPUT || !stratum->firing)
    return ol_swi_status_of(status, handle->handles[stratum->growing - stratum->targets]->label);
  term_t details = PL_new_term_refs(2);
  return details && ol_swi_put_value(details, stratum->culprit) &&
         PL_recorded(handle->rules[stratum->firing - stratum->rules], details + 1) &&
         PL_unify_term(outcome, PL_FUNCTOR_CHARS, "not_a_number", 2, PL_TERM, details, PL_TERM,
                       details + 1);
}

static foreign_t stratum_execute(term_t blob, term_t option_term, term_t outcome) {
  ol_swi_offer_sweep();
  OL_SWI_REQUEST(context);
  ol_stratum_handle *handle = get_stratum(blob);
  ol_run_options options = {0};
  term_t progress = 0;
  if (!handle || !read_options(option_term, &options, &progress))
    return FALSE;
  for (size_t i = 0; i < handle->handle_count; i++)
    if (handle->handles[i]->freed)
      return PL_existence_error("ordlog_relation", blob) != 0;
  if (!may_run(handle))
    return PL_permission_error("run", "stratum_in_use", blob) != 0;
  context.poll = ol_swi_poll_run;
  context.host = handle;
  handle->progress = progress;
  handle->next_progress = 0;
  handle->running = true;
  handle->outer = innermost;
  innermost = handle;
  ol_status status = ol_stratum_run(&context, &handle->stratum, &options);
  innermost = handle->outer;
  handle->running = false;
  bool ok = unify_outcome(outcome, handle, status);
  if (handle->freed)
    empty(handle);
  return ok;
}

static bool unify_planned(term_t list, const ol_rule *rule) {
  term_t head = PL_new_term_ref();
  for (size_t i = 0; i <= rule->read_count; i++)
    if (rule->variants[i].plan && !(PL_unify_list(list, head, list) && PL_unify_uint64(head, i)))
      return false;
  return PL_unify_nil(list);
}

/* One tally(ForThePlanner, Seconds, Derived, New, Caution, PlannedDeltas) for each rule. */
static foreign_t stratum_tallies(term_t blob, term_t tallies) {
  const ol_stratum_handle *handle = get_stratum(blob);
  term_t rest = PL_copy_term_ref(tallies);
  for (size_t i = 0; handle && i < handle->stratum.rule_count; i++) {
    const ol_rule *rule = &handle->stratum.rules[i];
    term_t head = PL_new_term_refs(3);
    if (!head || !PL_unify_list(rest, head, rest) || !PL_recorded(handle->rules[i], head + 1) ||
        !PL_unify_term(head, PL_FUNCTOR_CHARS, "tally", 6, PL_TERM, head + 1, PL_FLOAT,
                       rule->seconds, PL_INT64, (int64_t)rule->derived, PL_INT64,
                       (int64_t)rule->fresh, PL_INT, (int)rule->caution, PL_TERM, head + 2) ||
        !unify_planned(PL_copy_term_ref(head + 2), rule))
      return FALSE;
  }
  return handle && PL_unify_nil(rest);
}

void ol_swi_install_stratum(void) {
  const char *module = "ordlog_stratum";
  PL_register_foreign_in_module(module, "stratum_make", 2, stratum_make, 0);
  PL_register_foreign_in_module(module, "stratum_release", 1, stratum_release, 0);
  PL_register_foreign_in_module(module, "stratum_execute", 3, stratum_execute, 0);
  PL_register_foreign_in_module(module, "stratum_tallies", 2, stratum_tallies, 0);
}
