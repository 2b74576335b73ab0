/* The foreign predicates that sort and rank. rewrite/order/compute.pl documents their terms. */
#include "order/compare.h"
#include "order/rank.h"
#include "order/resolve.h"
#include "swi/handle.h"
#include "swi/terms.h"

static const char *const COLLATIONS[] = {"word", "standard", "key", NULL};
static const char *const DIRECTIONS[] = {"asc", "desc", NULL};
static const char *const POSITIONS[] = {"copied",     "entry", "row",  "rank",
                                        "dense_rank", "next",  "prev", NULL};

typedef enum repeats { NO_REPEATS, REPEATS_WITH_TIES, REPEATS } repeats;
static const char *const REPEATS_NAMES[] = {"none", "with_inexact_ties", "possible", NULL};

static foreign_t key_compare(term_t order, term_t left, term_t right) {
  OL_SWI_REQUEST(context);
  ol_value a = 0;
  ol_value b = 0;
  if (!ol_swi_get_value(left, &a) || !ol_swi_get_value(right, &b))
    return FALSE;
  int sign = ol_compare_key(a, b);
  return PL_unify_atom_chars(order, sign == 0 ? "=" : sign < 0 ? "<" : ">") != 0;
}

static bool get_column(term_t term, void *column, void *rows) {
  return ol_swi_get_below(term, ((const ol_rows *)rows)->width, column);
}

static bool get_field(term_t term, void *item, void *rows) {
  ol_field *field = item;
  term_t a = 0;
  unsigned collation = 0;
  unsigned direction = 0;
  bool ok = ol_swi_get_arguments(term, 3, &a) && get_column(a, &field->column, rows) &&
            ol_swi_get_choice(a + 1, COLLATIONS, &collation) &&
            ol_swi_get_choice(a + 2, DIRECTIONS, &direction);
  field->collation = (ol_collation)collation;
  field->descending = direction == 1;
  return ok;
}

/* Reads ordering(Relation, Fields, Absent). Call free_ordering also on failure. */
static bool get_ordering(ol_context *context, term_t term, ol_ordering *ordering) {
  ol_rows *rows = ol_alloc_zeroed(1, sizeof *rows);
  ordering->rows = rows;
  term_t a = 0;
  return ol_swi_status(rows ? OL_OK : OL_NO_MEMORY) && ol_swi_get_arguments(term, 3, &a) &&
         ol_swi_get_rows(context, a, rows) &&
         ol_swi_read_list(a + 1, &ordering->fields, &ordering->field_count, sizeof(ol_field),
                          get_field, rows) &&
         ol_swi_get_value(a + 2, &ordering->absent);
}

static void free_ordering(const ol_ordering *ordering) {
  if (ordering->rows)
    ol_rows_release((ol_rows *)ordering->rows);
  ol_free((void *)ordering->rows);
  ol_free((void *)ordering->fields);
}

static bool get_position(term_t term, ol_position *position) {
  unsigned choice = 0;
  bool ok = ol_swi_get_choice(term, POSITIONS, &choice);
  *position = (ol_position)choice;
  return ok;
}

static bool get_output(term_t term, void *item, void *rows) {
  ol_ranked_column *output = item;
  return PL_is_integer(term) ? get_column(term, &output->column, rows)
                             : get_position(term, &output->position);
}

static bool get_ranking(term_t term, ol_ranking *ranking, unsigned *repeating) {
  size_t fields = ranking->ordering.field_count;
  term_t a = 0;
  return ol_swi_get_arguments(term, 6, &a) &&
         ol_swi_get_below(a, fields + 1, &ranking->partition_fields) &&
         ol_swi_get_below(a + 1, fields + 1, &ranking->key_end) &&
         ol_swi_read_list(a + 2, &ranking->outputs, &ranking->output_count,
                          sizeof(ol_ranked_column), get_output, (void *)ranking->ordering.rows) &&
         get_position(a + 3, &ranking->limited) &&
         ol_swi_get_below(a + 4, UINT32_MAX, &ranking->limit) &&
         ol_swi_get_choice(a + 5, REPEATS_NAMES, repeating) &&
         ol_swi_status(ol_make_text(OL_ATOM, "nil", 3, &ranking->nil));
}

static foreign_t rank_rows(term_t ordering, term_t specification, term_t result, term_t mixed) {
  OL_SWI_REQUEST(context);
  ol_ranking ranking = {0};
  ol_ranked ranked;
  ol_relation *relation = NULL;
  unsigned repeating = REPEATS;
  bool ok = ol_swi_get_relation(result, &relation) &&
            get_ordering(&context, ordering, &ranking.ordering) &&
            get_ranking(specification, &ranking, &repeating) &&
            ol_swi_status(ol_rank(&context, &ranking, &ranked));
  free_ordering(&ranking.ordering);
  ol_free((void *)ranking.outputs);
  if (!ok)
    return FALSE;
  bool distinct =
      repeating == NO_REPEATS || (repeating == REPEATS_WITH_TIES && !ranked.inexact_ties);
  return ol_swi_status(ol_relation_adopt(&context, relation, &ranked.rows, distinct)) &&
         ol_swi_unify_values(mixed, ranked.mixed, ranked.mixed[0] == OL_NO_VALUE ? 0 : 2);
}

static bool get_steps(term_t term, void *item, void *context) {
  ol_steps *steps = item;
  term_t a = 0;
  uint32_t *links = NULL;
  size_t link_count = 0;
  int is_set = 0;
  bool ok = ol_swi_get_arguments(term, 4, &a) && get_ordering(context, a, &steps->ordering) &&
            get_column(a + 1, &steps->fact_column, (void *)steps->ordering.rows) &&
            ol_swi_read_list(a + 2, &links, &link_count, sizeof *links, get_column,
                             (void *)steps->ordering.rows) &&
            PL_get_bool_ex(a + 3, &is_set);
  for (uint32_t i = 0; ok && i < link_count; i++)
    steps->links[links[i]] = true;
  steps->is_set = is_set;
  ol_free(links);
  return ok;
}

static bool unify_cycle(term_t list, const ol_derivations *derivations, const ol_words *cycle) {
  term_t tail = PL_copy_term_ref(list);
  term_t head = PL_new_term_ref();
  bool ok = tail && head;
  for (size_t i = 0; ok && i < cycle->size; i++) {
    const ol_derivation *step = &derivations->steps[cycle->items[i]];
    term_t row = PL_new_term_ref();
    ok = row &&
         ol_swi_unify_values(row, step->row,
                             derivations->tables[step->table].ordering.rows->width) &&
         PL_unify_list(tail, head, tail) &&
         PL_unify_term(head, PL_FUNCTOR_CHARS, "-", 2, PL_INT, (int)step->table, PL_TERM, row);
  }
  return ok && PL_unify_nil(tail);
}

static foreign_t resolve_rows(term_t specifications, term_t number, term_t result, term_t cycle) {
  OL_SWI_REQUEST(context);
  ol_steps *tables = NULL;
  size_t count = 0;
  uint32_t wanted = 0;
  ol_relation *relation = NULL;
  ol_derivations derivations = {0};
  ol_words endless = {0};
  ol_rows entries;
  bool ok =
      ol_swi_get_relation(result, &relation) &&
      ol_swi_read_list(specifications, &tables, &count, sizeof *tables, get_steps, &context) &&
      ol_swi_get_below(number, count, &wanted) &&
      ol_swi_status(ol_derivations_build(&context, tables, count, &derivations)) &&
      ol_swi_status(ol_find_endless_cycle(&context, &derivations, &endless)) &&
      unify_cycle(cycle, &derivations, &endless);
  if (ok && endless.size == 0)
    ok = ol_swi_status(ol_resolve(&context, &derivations, wanted, &entries)) &&
         ol_swi_status(ol_relation_adopt(&context, relation, &entries, false));
  ol_words_free(&endless);
  ol_derivations_free(&derivations);
  for (uint32_t i = 0; i < count; i++)
    free_ordering(&tables[i].ordering);
  ol_free(tables);
  return ok;
}

void ol_swi_install_order(void) {
  PL_register_foreign_in_module("ordlog_keys", "key_compare", 3, key_compare, 0);
  PL_register_foreign_in_module("ordlog_order_compute", "rank_rows", 4, rank_rows, 0);
  PL_register_foreign_in_module("ordlog_order_compute", "resolve_rows", 4, resolve_rows, 0);
}
