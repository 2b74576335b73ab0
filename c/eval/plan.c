#include "eval/plan.h"

enum { MOST_BATCH_ROWS = 1 << 12, MOST_BATCH_WORDS = 1 << 20 };

typedef struct variable {
  size_t last_use;
  uint32_t column;
} variable;

typedef struct linker {
  ol_plan *plan;
  variable *variables;
  ol_words live; /* bound, and read by a step still to come */
} linker;

static uint32_t new_column(linker *link, uint32_t name) {
  link->variables[name].column = (uint32_t)link->plan->columns++;
  return link->variables[name].column;
}

static ol_status carry_live(linker *link, ol_step *step, size_t position) {
  size_t kept = 0;
  for (size_t i = 0; i < link->live.size; i++) {
    uint32_t name = link->live.items[i];
    if (link->variables[name].last_use <= position)
      continue;
    uint32_t pair[2] = {link->variables[name].column, 0};
    pair[1] = new_column(link, name);
    OL_TRY(ol_words_append(&step->carry, pair, 2));
    link->live.items[kept++] = name;
  }
  link->live.size = kept;
  return OL_OK;
}

static ol_status link_step(linker *link, ol_step *step, size_t position) {
  for (size_t i = 0; i < step->ins.size; i++) {
    step->ins.items[i] = link->variables[step->ins.items[i]].column;
    if (step->ins.items[i] == OL_NO_COLUMN)
      return OL_BAD_INPUT;
  }
  OL_TRY(carry_live(link, step, position));
  for (size_t i = 0; i < step->outs.size; i++) {
    uint32_t name = step->outs.items[i];
    bool used = link->variables[name].last_use > position;
    bool behind_handle = step->kind == OL_STEP_SCAN && i == step->late;
    step->outs.items[i] = used || behind_handle ? new_column(link, name) : OL_NO_COLUMN;
    if (used)
      OL_TRY(ol_words_append(&link->live, &name, 1));
  }
  link->plan->serial |= step->goal != NULL;
  return OL_OK;
}

static ol_status fill_constants(ol_plan *plan) {
  size_t room = MOST_BATCH_WORDS / (plan->columns + 8 * plan->step_count + 1);
  plan->batch = OL_MAX(OL_MIN(OL_MIN(ol_tuning.batch_rows, MOST_BATCH_ROWS), room), 1);
  plan->morsel = plan->batch;
  plan->constant_columns = ol_alloc(plan->constants.size * plan->batch, sizeof(ol_value));
  if (!plan->constant_columns)
    return OL_NO_MEMORY;
  for (size_t i = 0; i < plan->constants.size; i++)
    for (size_t row = 0; row < plan->batch; row++)
      plan->constant_columns[i * plan->batch + row] = plan->constants.items[i];
  return OL_OK;
}

ol_status ol_plan_link(ol_plan *plan, size_t variables) {
  linker link = {.plan = plan, .variables = ol_alloc(variables, sizeof(variable))};
  if (!link.variables)
    return OL_NO_MEMORY;
  plan->columns = plan->constants.size;
  for (uint32_t i = 0; i < variables; i++)
    link.variables[i] = (variable){.column = i < plan->columns ? i : OL_NO_COLUMN};
  for (size_t s = 0; s < plan->step_count; s++)
    for (size_t i = 0; i < plan->steps[s].ins.size; i++)
      link.variables[plan->steps[s].ins.items[i]].last_use = s;
  ol_status status = OL_OK;
  for (size_t s = 0; status == OL_OK && s < plan->step_count; s++)
    status = link_step(&link, &plan->steps[s], s);
  ol_free(link.variables);
  ol_words_free(&link.live);
  return status == OL_OK ? fill_constants(plan) : status;
}

static void free_step(ol_step *step, const ol_host *host) {
  ol_words_free(&step->ins);
  ol_words_free(&step->outs);
  ol_words_free(&step->carry);
  ol_free(step->accesses);
  ol_free(step->code);
  if (step->goal)
    host->release_goal(step->goal);
}

void ol_plan_free(ol_plan *plan, const ol_host *host) {
  for (ol_plan *next = NULL; plan; plan = next) {
    next = plan->next;
    for (size_t s = 0; s < plan->step_count; s++)
      free_step(&plan->steps[s], host);
    ol_free(plan->steps);
    ol_words_free(&plan->constants);
    ol_free(plan->constant_columns);
    ol_free(plan);
  }
}
