#include "order/derivations.h"

enum { POLL_STEPS = 4096 };

static ol_status poll_at(ol_context *context, size_t step) {
  return step % POLL_STEPS == 0 ? ol_poll(context, 0) : OL_OK;
}

void ol_step_links(const ol_derivations *derivations, uint32_t step, ol_links *links) {
  const ol_steps *table = &derivations->tables[derivations->steps[step].table];
  const ol_value *row = derivations->steps[step].row;
  links->count = 0;
  for (uint32_t column = 0; column < table->ordering.rows->width; column++)
    if (table->links[column] && row[column] != table->ordering.absent) {
      links->columns[links->count] = column;
      links->facts[links->count++] = ol_distinct_number(&derivations->facts, row[column]);
    }
}

/* Lists the steps, and in `names` each fact that they derive or link to. */
static ol_status list_steps(ol_context *context, ol_derivations *d, size_t table_count,
                            ol_words *names) {
  for (uint32_t t = 0; t < table_count; t++) {
    const ol_steps *table = &d->tables[t];
    const ol_rows *rows = table->ordering.rows;
    for (size_t i = 0; i < rows->count; i++) {
      const ol_value *row = rows->values + i * rows->width;
      d->steps[d->step_count++] = (ol_derivation){row, t, row[table->fact_column]};
      for (uint32_t c = 0; c < rows->width; c++)
        if (c == table->fact_column || (table->links[c] && row[c] != table->ordering.absent))
          OL_TRY(ol_words_append(names, row + c, 1));
      OL_TRY(poll_at(context, i));
    }
  }
  return names->size < INT32_MAX ? OL_OK : OL_TOO_LARGE;
}

static ol_status number_facts(ol_context *context, ol_derivations *d, const ol_words *names) {
  ol_column column = {names->items, names->size, 1};
  ol_extent extent;
  OL_TRY(ol_find_extent(context, column, &extent));
  OL_TRY(ol_find_distinct(context, column, extent, &d->facts));
  for (uint32_t step = 0; step < d->step_count; step++) {
    d->steps[step].fact = ol_distinct_number(&d->facts, d->steps[step].fact);
    OL_TRY(poll_at(context, step));
  }
  return OL_OK;
}

/* A counting sort. Without `steps` this counts; with them, `starts` moves from ends to starts. */
static void enlist(ol_step_lists *lists, uint32_t fact, uint32_t step) {
  if (lists->steps)
    lists->steps[--lists->starts[fact]] = step;
  else
    lists->starts[fact]++;
}

static ol_status enlist_all(ol_context *context, ol_derivations *d) {
  ol_links links;
  for (uint32_t step = d->step_count; step-- > 0;) {
    enlist(&d->own, d->steps[step].fact, step);
    ol_step_links(d, step, &links);
    for (uint32_t i = 0; i < links.count; i++)
      enlist(&d->uses, links.facts[i], step);
    OL_TRY(poll_at(context, step));
  }
  return OL_OK;
}

static ol_status make_room(ol_step_lists *lists, size_t facts) {
  for (size_t fact = 0; fact < facts; fact++)
    lists->starts[fact + 1] += lists->starts[fact];
  lists->steps = ol_alloc(lists->starts[facts], sizeof *lists->steps);
  return lists->steps ? OL_OK : OL_NO_MEMORY;
}

static ol_status build_lists(ol_context *context, ol_derivations *d) {
  d->own.starts = ol_alloc_zeroed(d->facts.count + 1, sizeof *d->own.starts);
  d->uses.starts = ol_alloc_zeroed(d->facts.count + 1, sizeof *d->uses.starts);
  if (!d->own.starts || !d->uses.starts)
    return OL_NO_MEMORY;
  OL_TRY(enlist_all(context, d));
  OL_TRY(make_room(&d->own, d->facts.count));
  OL_TRY(make_room(&d->uses, d->facts.count));
  return enlist_all(context, d);
}

ol_status ol_derivations_build(ol_context *context, const ol_steps *tables, size_t table_count,
                               ol_derivations *derivations) {
  size_t steps = 0;
  for (uint32_t t = 0; t < table_count; t++)
    steps += tables[t].ordering.rows->count;
  *derivations =
      (ol_derivations){.tables = tables, .steps = ol_alloc(steps, sizeof(ol_derivation))};
  if (!derivations->steps)
    return OL_NO_MEMORY;
  ol_words names = {0};
  ol_status status = list_steps(context, derivations, table_count, &names);
  if (status == OL_OK)
    status = number_facts(context, derivations, &names);
  ol_words_free(&names);
  return status == OL_OK ? build_lists(context, derivations) : status;
}

void ol_derivations_free(ol_derivations *derivations) {
  ol_free(derivations->steps);
  ol_distinct_free(&derivations->facts);
  ol_free(derivations->own.starts);
  ol_free(derivations->own.steps);
  ol_free(derivations->uses.starts);
  ol_free(derivations->uses.steps);
}

/* A depth-first search along the uses. The path holds the places in `uses` that were followed. */
typedef struct search {
  const ol_derivations *derivations;
  uint8_t *states;
  ol_words path;
} search;

enum { UNSEEN, ON_PATH, DONE };

static uint32_t fact_at(const search *s, uint32_t use) {
  return s->derivations->steps[s->derivations->uses.steps[use]].fact;
}

static ol_status report_cycle(const search *s, uint32_t closing, ol_words *cycle) {
  const uint32_t *steps = s->derivations->uses.steps;
  OL_TRY(ol_words_append(cycle, &steps[closing], 1));
  for (size_t i = s->path.size; i-- > 0 && fact_at(s, s->path.items[i]) != fact_at(s, closing);)
    OL_TRY(ol_words_append(cycle, &steps[s->path.items[i]], 1));
  return OL_OK;
}

static ol_status search_from(ol_context *context, search *s, uint32_t root, ol_words *cycle) {
  const ol_step_lists *uses = &s->derivations->uses;
  uint32_t fact = root;
  for (uint32_t use = uses->starts[root], steps = 1;; steps++) {
    OL_TRY(poll_at(context, steps));
    s->states[fact] = use < uses->starts[fact + 1] ? ON_PATH : DONE;
    if (s->states[fact] == DONE) {
      if (s->path.size == 0)
        return OL_OK;
      use = s->path.items[--s->path.size] + 1;
      fact = s->path.size > 0 ? fact_at(s, s->path.items[s->path.size - 1]) : root;
    } else if (ol_is_set_step(s->derivations, uses->steps[use]) ||
               s->states[fact_at(s, use)] == DONE) {
      use++;
    } else if (s->states[fact_at(s, use)] == ON_PATH) {
      return report_cycle(s, use, cycle);
    } else {
      OL_TRY(ol_words_append(&s->path, &use, 1));
      fact = fact_at(s, use);
      use = uses->starts[fact];
    }
  }
}

ol_status ol_find_endless_cycle(ol_context *context, const ol_derivations *derivations,
                                ol_words *cycle) {
  search s = {derivations, ol_alloc_zeroed(derivations->facts.count, 1), {0}};
  ol_status status = s.states ? OL_OK : OL_NO_MEMORY;
  for (uint32_t fact = 0; status == OL_OK && cycle->size == 0 && fact < derivations->facts.count;
       fact++) {
    status = poll_at(context, fact);
    if (status == OL_OK && s.states[fact] == UNSEEN)
      status = search_from(context, &s, fact, cycle);
  }
  ol_free(s.states);
  ol_words_free(&s.path);
  return status;
}
