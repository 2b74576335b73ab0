#include "eval/fire.h"

ol_status ol_crew_begin(ol_crew *crew) {
  crew->workers = ol_alloc_zeroed(crew->context->threads, sizeof *crew->workers);
  crew->firing.context = crew->context;
  crew->firing.host = crew->host;
  return crew->workers ? OL_OK : OL_NO_MEMORY;
}

void ol_crew_end(ol_crew *crew) {
  for (unsigned i = 0; crew->workers && i < crew->context->threads; i++)
    ol_worker_free(&crew->workers[i]);
  ol_free(crew->workers);
  ol_inserter_free(&crew->inserter);
}

static bool needs_index(const ol_step *step, const ol_access *access) {
  if (access->layout.key_width > 0)
    return true;
  if (step->kind == OL_STEP_PROBE)
    return access->relation->flat.size == 0 || access->relation->size > INT32_MAX;
  return step->kind == OL_STEP_MEMBER || step->kind == OL_STEP_INTERSECT;
}

/* An access without an index holds on to flat rows, so that neither a later access nor a run that
 * a Prolog goal starts can shed them. */
static void hold(ol_access *access, bool holding) {
  if (access->held && !holding)
    ol_relation_leave(access->relation);
  if (holding && !access->held)
    ol_relation_enter(access->relation);
  access->held = holding;
}

static ol_status find_indexes(ol_context *context, const ol_plan *plan) {
  for (const ol_step *step = plan->steps; step < plan->steps + plan->step_count; step++)
    for (size_t i = 0; i < step->access_count; i++) {
      ol_access *access = &step->accesses[i];
      ol_relation *relation = access->relation;
      access->index = NULL;
      if (needs_index(step, access))
        OL_TRY(ol_relation_index(context, relation, &access->layout, &access->index));
      hold(access, !access->index && relation->flat.size > 0);
      if (relation->flat.size > ol_tuning.shed_words)
        ol_relation_shed(relation);
    }
  return OL_OK;
}

static void let_go(const ol_plan *plan) {
  for (const ol_step *step = plan->steps; step < plan->steps + plan->step_count; step++)
    for (size_t i = 0; i < step->access_count; i++)
      hold(&step->accesses[i], false);
}

/* `key` is room for the scan's constants. */
static void open_source(ol_firing *firing, const ol_target *from, ol_value *key) {
  static const ol_layout no_columns = {0};
  const ol_step *scan = firing->plan->steps;
  const ol_access *access = scan->accesses;
  if (scan->kind == OL_STEP_UNIT) {
    ol_source_array(&firing->source, &no_columns, NULL, key, 1);
  } else if (scan->from_delta && from) {
    ol_source_runs(&firing->source, &from->relation->primary_layout, from->delta);
  } else if (access->index) {
    for (size_t k = 0; k < scan->ins.size; k++)
      key[k] = firing->plan->constants.items[scan->ins.items[k]];
    const ol_group *group = ol_index_find(access->index, key, scan->ins.size);
    ol_source_array(&firing->source, &access->layout, key, ol_group_rows(group), group->count);
  } else {
    ol_relation_source(access->relation, &firing->source);
  }
}

/* The column of the step's input that `column` of its output is a copy of, or OL_NO_COLUMN. */
static uint32_t carried_from(const ol_plan *plan, const ol_step *step, uint32_t column) {
  for (size_t c = 0; c < step->carry.size; c += 2)
    if (step->carry.items[c + 1] == column)
      return step->carry.items[c];
  return column < plan->constants.size ? column : OL_NO_COLUMN;
}

/* The last join is direct if its groups' members become members of the head as they are. */
static const ol_step *find_direct_step(ol_firing *firing) {
  const ol_layout *head = &firing->target->relation->primary_layout;
  const ol_step *sink = &firing->plan->steps[firing->plan->step_count - 1];
  const ol_step *last = sink - 1;
  if ((last->kind != OL_STEP_PROBE && last->kind != OL_STEP_EXPAND) || sink->kind != OL_STEP_EMIT ||
      firing->delivery != OL_AS_RUNS || !ol_tuning.direct_runs || last->outs.size != 1 ||
      head->row_width != 1 ||
      sink->ins.items[head->columns[head->key_width]] != last->outs.items[0])
    return NULL;
  for (size_t k = 0; k < head->key_width; k++) {
    firing->direct_keys[k] = carried_from(firing->plan, last, sink->ins.items[head->columns[k]]);
    if (firing->direct_keys[k] == OL_NO_COLUMN)
      return NULL;
  }
  return last;
}

static ol_status work(void *argument, size_t task, unsigned thread) {
  ol_crew *crew = argument;
  ol_worker *worker = &crew->workers[task];
  worker->thread = thread;
  while (!worker->finished) {
    OL_TRY(ol_run_morsel(worker));
    if (crew->firing.may_stop && worker->outbox->runs.words > ol_tuning.flush_words)
      break;
  }
  return OL_OK;
}

static ol_status run_workers(ol_crew *crew, unsigned count) {
  for (;;) {
    OL_TRY(count > 1 ? ol_parallel(crew->context, count, work, crew) : work(crew, 0, 0));
    bool finished = true;
    for (unsigned i = 0; i < count; i++)
      finished &= crew->workers[i].finished;
    if (finished)
      return OL_OK;
    OL_TRY(ol_target_merge(crew->context, &crew->inserter, crew->firing.target));
    OL_TRY(find_indexes(crew->context, crew->firing.plan));
  }
}

static ol_status hire(ol_crew *crew, const ol_shot *shot, unsigned count) {
  OL_TRY(ol_target_open(shot->target, count));
  for (unsigned i = 0; i < count; i++) {
    OL_TRY(ol_worker_prepare(&crew->workers[i], &crew->firing));
    crew->workers[i].outbox = shot->target->outboxes[i];
    crew->workers[i].table.folds = shot->folds;
  }
  return OL_OK;
}

static ol_status run_plan(ol_crew *crew, ol_shot *shot, ol_plan *plan) {
  ol_firing *firing = &crew->firing;
  ol_value key[OL_MAX_ARITY];
  firing->plan = plan;
  open_source(firing, shot->from, key);
  const ol_step *scan = plan->steps;
  bool scans_head = scan->kind == OL_STEP_SCAN && !scan->from_delta &&
                    scan->accesses->relation == shot->target->relation;
  firing->may_stop = !crew->exact_rounds && !scans_head;
  firing->direct = find_direct_step(firing);
  firing->budget = crew->budget;
  double rows = (double)firing->source.rows;
  bool small = rows * plan->fan_out < (double)ol_tuning.parallel_rows || rows < 2;
  unsigned count = plan->serial || small ? 1 : crew->context->threads;
  if (count > 1)
    ol_source_split(&firing->source, count);
  OL_TRY(hire(crew, shot, count));
  OL_TRY(run_workers(crew, count));
  size_t handled = 0;
  for (unsigned i = 0; i < count; i++) {
    handled += crew->workers[i].handled;
    shot->derived += crew->workers[i].derived;
  }
  plan->morsel = crew->workers->morsel;
  if (rows > 0)
    plan->fan_out = 1 + (double)handled / rows;
  return OL_OK;
}

static ol_status fire_plan(ol_crew *crew, ol_shot *shot, ol_plan *plan) {
  ol_status status = find_indexes(crew->context, plan);
  if (status == OL_OK)
    status = run_plan(crew, shot, plan);
  let_go(plan);
  return status;
}

static ol_status emit_groups(ol_crew *crew) {
  ol_worker *first = crew->workers;
  ol_value row[OL_MAX_ARITY];
  const ol_value *columns[OL_MAX_ARITY];
  for (size_t c = 0; c < OL_MAX_ARITY; c++)
    columns[c] = &row[c];
  row[0] = ol_inline(0);
  if (first->table.folds->key_width == 0)
    OL_TRY(ol_fold_locate(&first->table, columns, 1, first->picks));
  for (unsigned i = 1; i < crew->context->threads; i++)
    OL_TRY(ol_fold_merge(crew->context, &first->table, &crew->workers[i].table));
  first->thread = 0;
  for (size_t group = 0; group < first->table.groups; group++) {
    bool exists = false;
    OL_TRY(ol_fold_row(crew->context, crew->host, &first->table, group, row, &exists));
    OL_TRY(ol_worker_tick(first, 1));
    if (exists)
      OL_TRY(ol_emit_columns(first, columns, 1));
  }
  return OL_OK;
}

static ol_status finish_fold(ol_crew *crew, ol_status status) {
  if (status == OL_OK)
    status = emit_groups(crew);
  for (unsigned i = crew->context->threads; i-- > 0;) {
    ol_fold_table *table = &crew->workers[i].table;
    if (status == OL_BAD_INPUT && !ol_is_number(table->culprit))
      crew->culprit = table->culprit;
    ol_fold_table_free(table);
  }
  return status;
}

static ol_delivery delivery_of(const ol_crew *crew, const ol_shot *shot) {
  const ol_relation *head = shot->target->relation;
  if (head->bag)
    return OL_AS_DISTINCT_ROWS;
  if (head->size > 0 || head->keeps || shot->target->recursive)
    return OL_AS_RUNS;
  if (shot->alone && (shot->folds || shot->plan->distinct))
    return OL_AS_DISTINCT_ROWS;
  return head->width > ol_tuning.narrow_columns && !crew->exact_rounds ? OL_AS_UNCHECKED_ROWS
                                                                       : OL_AS_RUNS;
}

ol_status ol_fire(ol_crew *crew, ol_shot *shot) {
  ol_target *target = shot->target;
  crew->firing.target = target;
  crew->firing.delivery = delivery_of(crew, shot);
  size_t flat_before[OL_MAX_THREADS];
  unsigned outboxes = target->outbox_count;
  for (unsigned i = 0; i < outboxes; i++)
    flat_before[i] = target->outboxes[i]->flat.size;
  ol_status status = OL_OK;
  for (ol_plan *plan = shot->plan; plan && status == OL_OK; plan = plan->next)
    status = fire_plan(crew, shot, plan);
  if (shot->folds)
    status = finish_fold(crew, status);
  bool must_retract = status == OL_UNDECIDED && crew->firing.delivery == OL_AS_DISTINCT_ROWS;
  for (unsigned i = 0; must_retract && i < target->outbox_count; i++)
    target->outboxes[i]->flat.size = i < outboxes ? flat_before[i] : 0;
  if (status == OL_OK && shot->derived > crew->budget)
    return OL_OVER_BUDGET;
  crew->budget -= OL_MIN(shot->derived, crew->budget);
  return status;
}
