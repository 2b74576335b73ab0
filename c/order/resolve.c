/* Entries are made in rounds, as the rules would make them, and wait in a queue. An entry that is
 * taken from it gets a label, and gives entries to the steps that link to its fact. So a link
 * compares in one step, however deep the recursion is.
 *
 * A fact of a set waits until all that its steps link to has entries, and then takes the least. */
#include "order/resolve.h"

#include "order/labels.h"
#include "order/number.h"

enum { NO_ENTRY = INT32_MAX, POLL_STEPS = 1024 };

typedef struct entry {
  size_t row; /* where its words start; a link there is the linked entry's label node */
  uint32_t step;
  uint32_t node;    /* once it is taken */
  uint32_t earlier; /* the entry of the same fact that was taken before it */
} entry;

typedef struct resolver {
  ol_context *context;
  const ol_derivations *derivations;
  entry *entries;
  size_t count;
  size_t capacity;
  ol_words rows;
  ol_labels labels;
  uint32_t *latest;  /* for each fact, the last of its entries that was taken */
  uint32_t *waiting; /* for each fact of a set, its links to facts without entries */
  ol_words ready;    /* the facts of sets that wait no longer */
  size_t work;
} resolver;

static ol_status count_work(resolver *r) {
  return ++r->work % POLL_STEPS == 0 ? ol_poll(r->context, 0) : OL_OK;
}

static const ol_derivation *step_of(const resolver *r, size_t number) {
  return &r->derivations->steps[r->entries[number].step];
}

static int compare_entries(const void *argument, uint32_t a, uint32_t b) {
  const resolver *r = argument;
  if (step_of(r, a)->table != step_of(r, b)->table)
    return OL_COMPARE(step_of(r, a)->table, step_of(r, b)->table);
  const ol_steps *table = &r->derivations->tables[step_of(r, a)->table];
  ol_value absent = table->ordering.absent;
  for (uint32_t i = 0; i < table->ordering.field_count; i++) {
    const ol_field *field = &table->ordering.fields[i];
    ol_value x = r->rows.items[r->entries[a].row + field->column];
    ol_value y = r->rows.items[r->entries[b].row + field->column];
    if (x == y)
      continue;
    if (table->links[field->column] && x != absent && y != absent)
      return (r->labels.nodes[x].label < r->labels.nodes[y].label) != field->descending ? -1 : 1;
    int order = ol_compare_field(field, absent, x, y);
    if (order != 0)
      return order;
  }
  return 0;
}

static ol_status add_entry(resolver *r, uint32_t step, const ol_links *links,
                           const uint32_t *chosen) {
  if (r->count >= OL_MAX_MEMBERS)
    return OL_TOO_LARGE;
  const ol_derivation *from = &r->derivations->steps[step];
  size_t row = r->rows.size;
  OL_TRY(ol_reserve(&r->entries, &r->capacity, r->count + 1, sizeof *r->entries));
  OL_TRY(ol_words_append(&r->rows, from->row,
                         r->derivations->tables[from->table].ordering.rows->width));
  for (uint32_t i = 0; i < links->count; i++)
    r->rows.items[row + links->columns[i]] = r->entries[chosen[i]].node;
  r->entries[r->count++] = (entry){row, step, 0, NO_ENTRY};
  return count_work(r);
}

/* Drops the greater of the last two entries, which belong to one fact. */
static void keep_least(resolver *r) {
  uint32_t last = (uint32_t)r->count - 1;
  entry *kept = &r->entries[last - 1];
  size_t width = r->entries[last].row - kept->row;
  if (compare_entries(r, last, last - 1) < 0) {
    ol_copy_words(r->rows.items + kept->row, r->rows.items + kept->row + width, width);
    kept->step = r->entries[last].step;
  }
  r->rows.size -= width;
  r->count--;
}

/* Adds the step's entries. Link i ranges over firsts[i] and the entries taken before it, but the
 * link numbered `fixed` only over that first one. No more than `most` entries stay in all. */
static ol_status add_choices(resolver *r, uint32_t step, const ol_links *links,
                             const uint32_t *firsts, uint32_t fixed, size_t most) {
  uint32_t chosen[OL_MAX_ARITY];
  for (uint32_t i = 0; i < links->count; i++)
    if ((chosen[i] = firsts[i]) == NO_ENTRY)
      return OL_OK;
  for (;;) {
    OL_TRY(add_entry(r, step, links, chosen));
    if (r->count > most)
      keep_least(r);
    uint32_t i = 0;
    for (; i < links->count && (i == fixed || r->entries[chosen[i]].earlier == NO_ENTRY); i++)
      chosen[i] = firsts[i];
    if (i == links->count)
      return OL_OK;
    chosen[i] = r->entries[chosen[i]].earlier;
  }
}

/* Adds the step's entries that link to the one just taken, and to no later one. */
static ol_status use_entry(resolver *r, uint32_t step, uint32_t taken) {
  ol_links links;
  uint32_t firsts[OL_MAX_ARITY];
  ol_step_links(r->derivations, step, &links);
  for (uint32_t i = 0; i < links.count; i++)
    firsts[i] = r->latest[links.facts[i]];
  for (uint32_t i = 0; i < links.count; i++)
    if (firsts[i] == taken) {
      OL_TRY(add_choices(r, step, &links, firsts, i, SIZE_MAX));
      firsts[i] = r->entries[taken].earlier;
    }
  return OL_OK;
}

static ol_status take_entry(resolver *r, uint32_t taken) {
  const ol_derivations *d = r->derivations;
  uint32_t fact = step_of(r, taken)->fact;
  uint32_t earlier = r->entries[taken].earlier = r->latest[fact];
  r->latest[fact] = taken;
  uint32_t first = d->uses.starts[fact];
  if (first < d->uses.starts[fact + 1])
    OL_TRY(ol_labels_insert(&r->labels, taken, &r->entries[taken].node));
  for (uint32_t use = first; use < d->uses.starts[fact + 1]; use++) {
    uint32_t step = d->uses.steps[use];
    if (!ol_is_set_step(d, step)) {
      if (use == first || d->uses.steps[use - 1] != step)
        OL_TRY(use_entry(r, step, taken));
    } else if (earlier == NO_ENTRY && --r->waiting[d->steps[step].fact] == 0) {
      OL_TRY(ol_words_append(&r->ready, &d->steps[step].fact, 1));
    }
  }
  return count_work(r);
}

static ol_status add_least_entry(resolver *r, uint32_t fact) {
  const ol_step_lists *own = &r->derivations->own;
  size_t most = r->count + 1;
  ol_links links;
  uint32_t firsts[OL_MAX_ARITY];
  for (uint32_t place = own->starts[fact]; place < own->starts[fact + 1]; place++) {
    ol_step_links(r->derivations, own->steps[place], &links);
    for (uint32_t i = 0; i < links.count; i++)
      firsts[i] = r->latest[links.facts[i]];
    OL_TRY(add_choices(r, own->steps[place], &links, firsts, links.count, most));
  }
  return OL_OK;
}

/* Adds the entries of steps without links, and finds what the facts of sets wait for. */
static ol_status start(resolver *r) {
  const ol_derivations *d = r->derivations;
  ol_links links;
  for (uint32_t step = 0; step < d->step_count; step++) {
    ol_step_links(d, step, &links);
    if (ol_is_set_step(d, step))
      r->waiting[d->steps[step].fact] += links.count;
    else if (links.count == 0)
      OL_TRY(add_entry(r, step, &links, NULL));
    OL_TRY(count_work(r));
  }
  for (uint32_t fact = 0; fact < d->facts.count; fact++) {
    r->latest[fact] = NO_ENTRY;
    uint32_t first = d->own.starts[fact];
    if (first < d->own.starts[fact + 1] && ol_is_set_step(d, d->own.steps[first]) &&
        r->waiting[fact] == 0)
      OL_TRY(add_least_entry(r, fact));
  }
  return OL_OK;
}

static ol_status run_rounds(resolver *r) {
  OL_TRY(start(r));
  for (uint32_t next = 0; next < r->count;) {
    for (size_t end = r->count; next < end; next++)
      OL_TRY(take_entry(r, next));
    for (size_t i = 0; i < r->ready.size; i++)
      OL_TRY(add_least_entry(r, r->ready.items[i]));
    r->ready.size = 0;
  }
  return ol_labels_finish(&r->labels);
}

static ol_status write_entries(resolver *r, uint32_t table, ol_rows *out) {
  const ol_steps *steps = &r->derivations->tables[table];
  *out = (ol_rows){.values = ol_alloc(r->rows.size, sizeof(ol_value)),
                   .width = steps->ordering.rows->width};
  if (!out->values)
    return OL_NO_MEMORY;
  for (size_t i = 0; i < r->count; i++) {
    OL_TRY(count_work(r));
    if (step_of(r, i)->table != table)
      continue;
    const ol_value *from = r->rows.items + r->entries[i].row;
    ol_value *to = out->values + out->count++ * out->width;
    for (uint32_t c = 0; c < out->width; c++) {
      bool is_link = steps->links[c] && from[c] != steps->ordering.absent;
      to[c] = is_link ? ol_inline((int64_t)r->labels.nodes[from[c]].label) : from[c];
    }
  }
  return OL_OK;
}

ol_status ol_resolve(ol_context *context, const ol_derivations *derivations, uint32_t table,
                     ol_rows *entries) {
  *entries = (ol_rows){0};
  resolver r = {.context = context, .derivations = derivations};
  r.labels = (ol_labels){.compare = compare_entries, .argument = &r};
  r.latest = ol_alloc(derivations->facts.count, sizeof *r.latest);
  r.waiting = ol_alloc_zeroed(derivations->facts.count, sizeof *r.waiting);
  ol_status status = r.latest && r.waiting ? run_rounds(&r) : OL_NO_MEMORY;
  if (status == OL_OK)
    status = write_entries(&r, table, entries);
  if (status != OL_OK)
    ol_free(entries->values);
  ol_free(r.latest);
  ol_free(r.waiting);
  ol_free(r.entries);
  ol_words_free(&r.rows);
  ol_words_free(&r.ready);
  ol_labels_free(&r.labels);
  return status;
}
