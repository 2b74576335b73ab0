#include "eval/stratum.h"

#include "base/clock.h"

enum { MOST_CAUTION = 2, SMALL_RELATION = 64 };

typedef struct run {
  ol_stratum *stratum;
  const ol_run_options *options;
  ol_crew crew;
  bool from_scratch; /* the next round fires every rule on everything */
} run;

static void forget_plans(const ol_stratum *stratum, ol_rule *rule) {
  for (size_t i = 0; rule->variants && i <= rule->read_count; i++) {
    ol_plan_free(rule->variants[i].plan, stratum->host);
    ol_free(rule->variants[i].sizes);
    rule->variants[i] = (ol_variant){0};
  }
}

void ol_stratum_clear(ol_stratum *stratum) {
  for (size_t i = 0; i < stratum->rule_count; i++) {
    ol_rule *rule = &stratum->rules[i];
    forget_plans(stratum, rule);
    ol_free(rule->variants);
    ol_free(rule->reads);
    if (rule->folds)
      ol_words_free(&rule->folds->kinds);
    ol_free(rule->folds);
  }
  for (size_t i = 0; i < stratum->gate_count; i++)
    if (stratum->gates[i].goal)
      stratum->host->release_goal(stratum->gates[i].goal);
  if (stratum->after_round)
    stratum->host->release_goal(stratum->after_round);
  ol_free(stratum->rules);
  ol_free(stratum->gates);
  ol_free(stratum->targets);
  *stratum = (ol_stratum){0};
}

static size_t planning_size(const ol_read *read) {
  return OL_MAX(read->relation->size, SMALL_RELATION);
}

static bool is_outdated(const ol_rule *rule, size_t delta) {
  const ol_variant *variant = &rule->variants[delta];
  if (!variant->plan)
    return true;
  size_t factor = OL_MIN(ol_tuning.replan_factor, UINT16_MAX);
  for (size_t i = 0; rule->read_count > 1 && i < rule->read_count; i++) {
    size_t now = planning_size(&rule->reads[i]);
    size_t then = variant->sizes[i];
    if (now != then && OL_MAX(now, then) > OL_MIN(now, then) * factor)
      return true;
  }
  return false;
}

static ol_status plan(run *state, ol_rule *rule, size_t delta) {
  ol_stratum *stratum = state->stratum;
  ol_variant *variant = &rule->variants[delta];
  ol_plan_free(variant->plan, stratum->host);
  variant->plan = NULL;
  if (!variant->sizes)
    variant->sizes = ol_alloc(rule->read_count, sizeof(size_t));
  if (!variant->sizes)
    return OL_NO_MEMORY;
  for (size_t i = 0; i < rule->read_count; i++)
    variant->sizes[i] = planning_size(&rule->reads[i]);
  return stratum->host->plan(state->crew.context->host, (size_t)(rule - stratum->rules), delta,
                             rule->caution, &variant->plan);
}

static ol_status fire(run *state, ol_rule *rule, size_t delta) {
  state->stratum->firing = rule;
  for (;;) {
    if (is_outdated(rule, delta))
      OL_TRY(plan(state, rule, delta));
    ol_shot shot = {.plan = rule->variants[delta].plan,
                    .target = rule->target,
                    .from = delta ? rule->reads[delta - 1].target : NULL,
                    .folds = rule->folds,
                    .alone = delta == 0 && rule->target->rules == 1};
    ol_status status = ol_fire(&state->crew, &shot);
    rule->derived += status == OL_OK ? shot.derived : 0;
    if (status != OL_UNDECIDED || rule->caution == MOST_CAUTION)
      return status;
    rule->caution++;
    forget_plans(state->stratum, rule);
  }
}

static bool can_derive(const ol_rule *rule) {
  for (size_t i = 0; i < rule->read_count; i++)
    if (rule->reads[i].needed && rule->reads[i].relation->size == 0)
      return false;
  return true;
}

static bool fires_on_everything(const run *state, const ol_rule *rule) {
  if (rule->schedule == OL_EVERY_ROUND)
    return true;
  return state->stratum->round == 1 ? rule->due : state->from_scratch && rule->schedule != OL_ONCE;
}

static ol_status fire_due(run *state, ol_rule *rule) {
  if (fires_on_everything(state, rule))
    return can_derive(rule) ? fire(state, rule, 0) : OL_OK;
  for (size_t i = 0; i < rule->read_count; i++)
    if (rule->reads[i].target && rule->reads[i].target->delta->used && can_derive(rule))
      OL_TRY(fire(state, rule, i + 1));
  return OL_OK;
}

static ol_status merge(run *state, ol_rule *rule) {
  if (!rule->target->posted)
    return OL_OK;
  state->stratum->firing = rule;
  rule->target->posted = false;
  return ol_target_merge(state->crew.context, &state->crew.inserter, rule->target);
}

/* Merges at once where it may, so that a profile credits the rule. Under exact rounds, the first
 * rule of each target gets the credit for its merge. */
static ol_status fire_and_merge(run *state, ol_rule *rule) {
  OL_TRY(fire_due(state, rule));
  return state->crew.exact_rounds ? OL_OK : merge(state, rule);
}

static ol_status profile(run *state, ol_rule *rule, ol_status (*phase)(run *, ol_rule *)) {
  double start = ol_seconds();
  size_t before = rule->target->relation->size;
  ol_status status = phase(state, rule);
  rule->fresh += rule->target->relation->size - before;
  rule->seconds += ol_seconds() - start;
  return status;
}

static ol_status derive(run *state) {
  ol_stratum *stratum = state->stratum;
  bool timed = state->options->profile;
  for (ol_rule *rule = stratum->rules; rule < stratum->rules + stratum->rule_count; rule++)
    OL_TRY(timed ? profile(state, rule, fire_and_merge) : fire_due(state, rule));
  for (ol_rule *rule = stratum->rules; rule < stratum->rules + stratum->rule_count; rule++)
    OL_TRY(timed ? profile(state, rule, merge) : merge(state, rule));
  stratum->firing = NULL;
  return OL_OK;
}

static ol_status open_gate(run *state, const ol_gate *gate) {
  ol_context *context = state->crew.context;
  ol_relation *to = gate->to->relation;
  uint64_t version = to->version;
  if (gate->goal)
    OL_TRY(state->stratum->host->run_hook(context->host, gate->goal));
  if (to->version != version && gate->to->next)
    OL_TRY(ol_runs_keep_present(context, to, gate->to->next));
  ol_source source;
  ol_relation_source(gate->from->relation, &source);
  OL_TRY(ol_insert_source(context, &state->crew.inserter, to, &source, gate->to->next));
  ol_relation_clear(gate->from->relation);
  return OL_OK;
}

static uint64_t version_of(const ol_stratum *stratum) {
  uint64_t version = 0;
  for (size_t i = 0; i < stratum->target_count; i++)
    if (!stratum->targets[i].waiting && !stratum->targets[i].relation->bag)
      version += stratum->targets[i].relation->version;
  return version;
}

static bool is_holding(const ol_gate *gate) {
  return !gate->goal && gate->from->relation->size > 0;
}

/* Releases held rows, level by level, until some are new. */
static ol_status release(run *state, uint64_t version) {
  const ol_stratum *stratum = state->stratum;
  const ol_gate *end = stratum->gates + stratum->gate_count;
  while (stratum->gate_count > 0 && version_of(stratum) == version) {
    const ol_gate *lowest = NULL;
    for (const ol_gate *gate = stratum->gates; gate < end; gate++)
      if (is_holding(gate) && (!lowest || gate->level < lowest->level))
        lowest = gate;
    if (!lowest)
      break;
    for (const ol_gate *gate = lowest; gate < end; gate++)
      if (is_holding(gate) && gate->level == lowest->level)
        OL_TRY(open_gate(state, gate));
  }
  return OL_OK;
}

static void advance(ol_target *target) {
  ol_runs *spent = target->delta;
  if (spent)
    ol_runs_clear(spent);
  target->delta = target->next;
  target->next = spent;
}

static ol_status run_round(run *state, uint64_t version) {
  ol_stratum *stratum = state->stratum;
  OL_TRY(derive(state));
  for (size_t i = 0; i < stratum->gate_count; i++)
    if (stratum->gates[i].goal && stratum->gates[i].from->relation->size > 0)
      OL_TRY(open_gate(state, &stratum->gates[i]));
  if (stratum->after_round) {
    uint64_t before = version_of(stratum);
    OL_TRY(stratum->host->run_hook(state->crew.context->host, stratum->after_round));
    state->from_scratch = version_of(stratum) != before;
  }
  OL_TRY(release(state, version));
  for (size_t i = 0; i < stratum->target_count; i++)
    advance(&stratum->targets[i]);
  return OL_OK;
}

static bool may_repeat(const ol_stratum *stratum) {
  bool repeats = stratum->after_round || stratum->gate_count > 0;
  for (size_t i = 0; i < stratum->target_count; i++)
    repeats |= stratum->targets[i].recursive;
  for (size_t i = 0; i < stratum->rule_count; i++)
    repeats |= stratum->rules[i].schedule == OL_EVERY_ROUND;
  return repeats;
}

static ol_status run_rounds(run *state) {
  ol_stratum *stratum = state->stratum;
  bool repeats = may_repeat(stratum);
  for (uint64_t before = version_of(stratum), after = 0;; before = after) {
    stratum->round++;
    OL_TRY(run_round(state, before));
    after = version_of(stratum);
    if (!repeats || after == before)
      return OL_OK;
    if (stratum->round > state->options->max_rounds)
      return OL_ROUND_LIMIT;
  }
}

static ol_status begin(run *state) {
  ol_stratum *stratum = state->stratum;
  stratum->round = 0;
  stratum->firing = NULL;
  for (size_t i = 0; i < stratum->target_count; i++) {
    OL_TRY(ol_target_begin(&stratum->targets[i]));
    state->crew.exact_rounds |= stratum->targets[i].relation->keeps;
  }
  for (size_t i = 0; i < stratum->rule_count; i++) {
    ol_rule *rule = &stratum->rules[i];
    rule->due = rule->schedule == OL_ONCE || (!state->options->closed && can_derive(rule));
  }
  return ol_crew_begin(&state->crew);
}

ol_status ol_stratum_run(ol_context *context, ol_stratum *stratum, const ol_run_options *options) {
  if (stratum->target_count == 0)
    return OL_OK;
  run state = {.stratum = stratum,
               .options = options,
               .crew = {.context = context,
                        .host = stratum->host,
                        .exact_rounds = stratum->exact_rounds,
                        .budget = options->budget}};
  ol_status status = begin(&state);
  if (status == OL_OK)
    status = run_rounds(&state);
  stratum->culprit = state.crew.culprit;
  stratum->growing = ol_stratum_growing(stratum);
  ol_crew_end(&state.crew);
  for (size_t i = 0; i < stratum->target_count; i++)
    ol_target_end(&stratum->targets[i]);
  return status;
}

/* The largest of those that still grow; failing that, the head of the rule at work. */
const ol_target *ol_stratum_growing(const ol_stratum *stratum) {
  const ol_target *growing = stratum->firing ? stratum->firing->target : NULL;
  for (size_t i = 0; i < stratum->target_count; i++) {
    const ol_target *target = &stratum->targets[i];
    bool grows = target->delta ? target->delta->used != 0 : !stratum->firing;
    if (grows && (!growing || target->relation->size > growing->relation->size))
      growing = target;
  }
  return growing ? growing : stratum->targets;
}
