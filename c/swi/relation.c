/* The foreign predicates that make, change and describe relations. */
#include "swi/handle.h"

#include "store/estimate.h"
#include "value/sweep.h"

static ol_status mark_span(void *unused, const ol_layout *layout, const ol_span *span) {
  (void)unused;
  OL_TRY(ol_sweep_mark(span->key, layout->key_width));
  return ol_sweep_mark(span->rows, (size_t)span->count * layout->row_width);
}

static ol_status mark_relation(ol_root *root, size_t *words) {
  ol_relation_handle *handle = (ol_relation_handle *)root;
  if (handle->answers.version != handle->relation->version)
    ol_answer_cache_clear(&handle->answers);
  *words += handle->relation->size * handle->relation->width;
  ol_context alone = {.threads = 1};
  ol_source source;
  ol_relation_source(handle->relation, &source);
  return ol_source_visit(&alone, &source, mark_span, NULL);
}

static void destroy(ol_relation_handle *handle) {
  ol_answer_cache_clear(&handle->answers);
  ol_relation_free(handle->relation);
  if (handle->label)
    PL_erase(handle->label);
  ol_free(handle->distinct);
  ol_free(handle);
}

static int release_blob(atom_t blob) {
  ol_relation_handle *handle = PL_blob_data(blob, NULL, NULL);
  if (handle->relation->readers > 0)
    return FALSE;
  ol_swi_remove_root(&handle->root);
  destroy(handle);
  return TRUE;
}

static PL_blob_t blob_type = OL_SWI_BLOB_TYPE("ordlog_relation", release_blob);

bool ol_swi_is_handle(term_t term, ol_relation_handle **handle) {
  *handle = term ? ol_swi_pointer_of(term, &blob_type) : NULL;
  if (term && !*handle)
    (void)PL_type_error(blob_type.name, term);
  return *handle != NULL;
}

bool ol_swi_get_handle(term_t term, ol_relation_handle **handle) {
  if (!ol_swi_is_handle(term, handle))
    return false;
  bool freed = (*handle)->freed;
  if (freed)
    (void)PL_existence_error(blob_type.name, term);
  return !freed;
}

bool ol_swi_get_relation(term_t term, ol_relation **relation) {
  ol_relation_handle *handle = NULL;
  if (!ol_swi_get_handle(term, &handle))
    return false;
  *relation = handle->relation;
  return true;
}

static bool may_change(ol_relation_handle *handle) {
  return !ol_swi_is_in_use(handle->relation) && ol_swi_await_readers(handle);
}

static bool get_changeable(term_t term, ol_relation_handle **handle) {
  return ol_swi_get_handle(term, handle) &&
         (may_change(*handle) || PL_permission_error("change", "relation_in_use", term));
}

static bool read_mode(term_t element, void *mode, void *unused) {
  static const char *const names[] = {"key", "min", "max", NULL};
  (void)unused;
  unsigned choice = 0;
  bool known = ol_swi_get_choice(element, names, &choice);
  *(uint8_t *)mode = (uint8_t)choice;
  return known;
}

static bool set_up(ol_relation_handle *handle, term_t label, term_t modes, size_t arity) {
  uint8_t *kept = NULL;
  size_t count = 0;
  bool ok = ol_swi_status(ol_relation_new((uint32_t)arity, &handle->relation)) &&
            ol_swi_read_list(modes, &kept, &count, 1, read_mode, NULL) &&
            (count == 0 || count == arity || PL_domain_error("one_mode_per_column", modes));
  if (ok && count > 0)
    ol_relation_keep(handle->relation, kept);
  ol_free(kept);
  handle->label = ok ? PL_record(label) : NULL;
  return ok && ol_swi_status(handle->label ? OL_OK : OL_NO_MEMORY);
}

static foreign_t relation_make(term_t label, term_t arity, term_t modes, term_t bag, term_t blob) {
  ol_swi_offer_sweep();
  OL_SWI_REQUEST(context);
  size_t columns = 0;
  int is_bag = 0;
  if (!PL_get_size_ex(arity, &columns) || !PL_get_bool_ex(bag, &is_bag))
    return FALSE;
  ol_relation_handle *handle = ol_alloc_zeroed(1, sizeof *handle);
  if (!handle)
    return ol_swi_status(OL_NO_MEMORY);
  ol_answer_cache_init(&handle->answers);
  if (!set_up(handle, label, modes, OL_MIN(columns, UINT32_MAX))) {
    destroy(handle);
    return FALSE;
  }
  handle->relation->bag = is_bag;
  handle->root.mark = mark_relation;
  ol_swi_add_root(&handle->root);
  return ol_swi_unify_pointer(blob, handle, &blob_type);
}

static void clear(ol_relation_handle *handle) {
  ol_swi_enter();
  ol_swi_note_released(handle->relation->size * handle->relation->width);
  ol_relation_clear(handle->relation);
  ol_answer_cache_clear(&handle->answers);
  ol_free(handle->distinct);
  handle->distinct = NULL;
  ol_swi_leave();
}

/* The rows of a relation in use go when its blob is collected. */
static foreign_t relation_free(term_t blob) {
  ol_relation_handle *handle = NULL;
  if (!ol_swi_is_handle(blob, &handle))
    return FALSE;
  handle->freed = true;
  if (may_change(handle))
    clear(handle);
  return TRUE;
}

static foreign_t relation_clear(term_t blob) {
  ol_relation_handle *handle = NULL;
  if (!get_changeable(blob, &handle))
    return FALSE;
  clear(handle);
  return TRUE;
}

static foreign_t relation_size(term_t blob, term_t size) {
  ol_relation *relation = NULL;
  return ol_swi_get_relation(blob, &relation) && PL_unify_uint64(size, relation->size);
}

static foreign_t relation_about(term_t blob, term_t label, term_t arity, term_t modes) {
  static const char *const names[] = {"key", "min", "max"};
  ol_relation_handle *handle = NULL;
  term_t copy = PL_new_term_ref();
  term_t rest = PL_copy_term_ref(modes);
  if (!ol_swi_is_handle(blob, &handle) || !PL_recorded(handle->label, copy) ||
      !PL_unify(label, copy) || !PL_unify_uint64(arity, handle->relation->arity))
    return FALSE;
  for (size_t c = 0; handle->relation->keeps && c < handle->relation->arity; c++)
    if (!PL_unify_list(rest, copy, rest) ||
        !PL_unify_atom_chars(copy, names[handle->relation->modes[c]]))
      return FALSE;
  return PL_unify_nil(rest) != 0;
}

/* Appends the arguments of `row`, or 0 for a row that has none. */
static bool gather_row(term_t row, term_t argument, const ol_relation *relation, ol_words *words) {
  size_t arity = 0;
  if (!PL_get_name_arity_sz(row, NULL, &arity) || arity != relation->arity)
    return PL_domain_error("row", row);
  ol_value *values = ol_words_extend(words, relation->width);
  if (!values)
    return ol_swi_status(OL_NO_MEMORY);
  values[0] = ol_inline(0);
  for (size_t i = 0; i < arity; i++) {
    _PL_get_arg_sz(i + 1, row, argument);
    if (!ol_swi_get_value(argument, &values[i]))
      return false;
  }
  return true;
}

static bool gather_solutions(term_t row, term_t goal, const ol_relation *relation,
                             ol_words *words) {
  term_t argument = PL_new_term_ref();
  qid_t query = PL_open_query(NULL, PL_Q_PASS_EXCEPTION, PL_predicate("call", 1, "system"), goal);
  if (!query)
    return false;
  bool ok = true;
  while (ok && PL_next_solution(query))
    ok = gather_row(row, argument, relation, words);
  return PL_cut_query(query) && ok && !PL_exception(0);
}

static foreign_t relation_add_solutions(term_t blob, term_t row, term_t goal) {
  OL_SWI_REQUEST(context);
  ol_relation_handle *handle = NULL;
  if (!ol_swi_get_handle(blob, &handle))
    return FALSE;
  ol_relation *relation = handle->relation;
  ol_words words = {0};
  if (!gather_solutions(row, goal, relation, &words) || !get_changeable(blob, &handle)) {
    ol_words_free(&words);
    return FALSE;
  }
  ol_rows rows = {words.items, words.size / relation->width, relation->width, false};
  return ol_swi_status_of(ol_relation_adopt(&context, relation, &rows, false), handle->label);
}

static bool get_pair(term_t blob, term_t other, ol_relation_handle **handle, ol_relation **rows) {
  if (!get_changeable(blob, handle) || !ol_swi_get_relation(other, rows))
    return false;
  const ol_relation *relation = (*handle)->relation;
  return (*rows != relation && (*rows)->arity == relation->arity && !relation->bag) ||
         PL_domain_error("rows_for_relation", other);
}

static foreign_t relation_insert(term_t blob, term_t other) {
  OL_SWI_REQUEST(context);
  ol_relation_handle *handle = NULL;
  ol_relation *rows = NULL;
  if (!get_pair(blob, other, &handle, &rows))
    return FALSE;
  ol_source source;
  ol_relation_source(rows, &source);
  return ol_swi_status_of(ol_relation_insert(&context, handle->relation, &source), handle->label);
}

static foreign_t relation_remove(term_t blob, term_t other) {
  OL_SWI_REQUEST(context);
  ol_relation_handle *handle = NULL;
  ol_relation *rows = NULL;
  return get_pair(blob, other, &handle, &rows) &&
         ol_swi_status_of(ol_relation_remove(&context, handle->relation, rows), handle->label);
}

static ol_status sample(ol_context *context, ol_relation_handle *handle) {
  size_t size = handle->relation->size;
  if (handle->distinct && size <= 2 * handle->sampled_size && handle->sampled_size <= 2 * size)
    return OL_OK;
  ol_free(handle->distinct);
  handle->distinct = NULL;
  size_t *distinct = ol_alloc(handle->relation->width, sizeof *distinct);
  ol_status status =
      distinct ? ol_estimate_distinct(context, handle->relation, distinct) : OL_NO_MEMORY;
  if (status == OL_OK)
    handle->distinct = distinct;
  else
    ol_free(distinct);
  handle->sampled_size = size;
  return status;
}

static bool unify_keys(term_t list, const ol_relation *relation) {
  term_t rest = PL_copy_term_ref(list);
  term_t key = PL_new_term_ref();
  term_t column = PL_new_term_ref();
  for (const ol_index *index = relation->indexes; index; index = index->next) {
    if (!PL_unify_list(rest, key, rest))
      return false;
    for (size_t k = 0; k < index->layout.key_width; k++)
      if (!PL_unify_list(key, column, key) || !PL_unify_integer(column, index->layout.columns[k]))
        return false;
    if (!PL_unify_nil(key))
      return false;
  }
  return PL_unify_nil(rest);
}

static foreign_t relation_statistics(term_t blob, term_t distinct, term_t keys, term_t member) {
  OL_SWI_REQUEST(context);
  ol_relation_handle *handle = NULL;
  if (!ol_swi_get_handle(blob, &handle) || !ol_swi_status(sample(&context, handle)) ||
      !handle->distinct)
    return FALSE;
  const ol_relation *relation = handle->relation;
  term_t rest = PL_copy_term_ref(distinct);
  term_t count = PL_new_term_ref();
  for (size_t c = 0; c < relation->width; c++)
    if (!PL_unify_list(rest, count, rest) || !PL_unify_uint64(count, handle->distinct[c]))
      return FALSE;
  ol_source source;
  ol_relation_source(relation, &source);
  const ol_layout *layout = source.layout;
  bool grouped = source.kind != OL_FROM_ARRAY && layout->row_width == 1;
  return PL_unify_nil(rest) && unify_keys(keys, relation) &&
         PL_unify_integer(member, grouped ? layout->columns[layout->key_width] : -1);
}

void ol_swi_install_relation(void) {
  const char *module = "ordlog_relation";
  PL_register_foreign_in_module(module, "relation_make", 5, relation_make, 0);
  PL_register_foreign_in_module(module, "relation_free", 1, relation_free, 0);
  PL_register_foreign_in_module(module, "relation_clear", 1, relation_clear, 0);
  PL_register_foreign_in_module(module, "relation_size", 2, relation_size, 0);
  PL_register_foreign_in_module(module, "relation_about", 4, relation_about, 0);
  PL_register_foreign_in_module(module, "relation_statistics", 4, relation_statistics, 0);
  PL_register_foreign_in_module(module, "add_solutions", 3, relation_add_solutions, 0);
  PL_register_foreign_in_module(module, "relation_insert", 2, relation_insert, 0);
  PL_register_foreign_in_module(module, "relation_remove", 2, relation_remove, 0);
}
