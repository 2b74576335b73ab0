/* The foreign predicates that read data files, documented in io/csv.pl. */
#include "base/memory.h"
#include "csv/read.h"
#include "csv/utf8.h"
#include "swi/handle.h"
#include "swi/source.h"
#include "swi/terms.h"

#include <string.h>

enum { HEAD_BYTES = 1 << 16 };

/* For work on whole lines, which needs no separator. */
static const ol_csv_dialect any_lines = {0};

static bool get_flag(term_t term, bool *truth) {
  int flag = 0;
  bool ok = PL_get_bool_ex(term, &flag);
  *truth = flag;
  return ok;
}

static bool get_dialect(term_t term, ol_csv_dialect *dialect) {
  term_t parts = 0;
  char *text = NULL;
  *dialect = (ol_csv_dialect){0};
  if (!ol_swi_get_arguments(term, 5, &parts) ||
      !PL_get_nchars(parts, &dialect->separator_length, &text,
                     CVT_ATOM | CVT_STRING | CVT_EXCEPTION | REP_UTF8 | BUF_STACK))
    return false;
  dialect->separator = text;
  if (dialect->separator_length == 0 || strcspn(text, "\r\n") != dialect->separator_length)
    return PL_domain_error("separator", parts);
  return get_flag(parts + 1, &dialect->quotes) && get_flag(parts + 2, &dialect->brackets) &&
         get_flag(parts + 3, &dialect->trim) && get_flag(parts + 4, &dialect->verbatim);
}

static bool get_type(term_t term, ol_csv_type *type) {
  static const char *const names[] = {[OL_CSV_ATOM] = "atom",
                                      [OL_CSV_STRING] = "string",
                                      [OL_CSV_INTEGER] = "integer",
                                      [OL_CSV_SIGNED] = "signed",
                                      [OL_CSV_NATURAL] = "natural",
                                      [OL_CSV_FLOAT] = "float",
                                      [OL_CSV_NUMBER] = "number",
                                      [OL_CSV_INFERRED] = "inferred",
                                      [OL_CSV_TERM] = "term",
                                      [OL_CSV_OTHER] = "other",
                                      NULL};
  unsigned index = 0;
  bool ok = ol_swi_get_choice(term, names, &index);
  *type = (ol_csv_type)index;
  return ok;
}

static bool get_column(term_t term, size_t fields, ol_csv_column *column) {
  term_t parts = 0;
  uint32_t field = 0;
  uint32_t mark = 0;
  bool ok = ol_swi_get_arguments(term, 3, &parts) && ol_swi_get_below(parts, fields, &field) &&
            get_type(parts + 1, &column->type) && ol_swi_get_below(parts + 2, 128, &mark);
  column->field = field;
  column->mark = (char)mark;
  return ok;
}

static bool get_field_counts(term_t term, ol_csv_dialect *dialect) {
  term_t parts = 0;
  return ol_swi_get_arguments(term, 3, &parts) && PL_get_size_ex(parts, &dialect->min_fields) &&
         PL_get_size_ex(parts + 1, &dialect->max_filled) &&
         PL_get_size_ex(parts + 2, &dialect->max_fields) &&
         ((dialect->min_fields > 0 && dialect->min_fields <= dialect->max_filled &&
           dialect->max_filled <= dialect->max_fields) ||
          PL_domain_error("fields", term));
}

static bool get_layout(term_t term, ol_csv_layout *layout) {
  term_t parts = 0;
  term_t column = PL_new_term_ref();
  if (!column || !ol_swi_get_arguments(term, 4, &parts) || !get_dialect(parts, &layout->dialect) ||
      !PL_get_size_ex(parts + 1, &layout->skipped_lines) ||
      !get_field_counts(parts + 2, &layout->dialect))
    return false;
  term_t columns = parts + 3;
  for (layout->width = 0; layout->width < OL_MAX_ARITY && PL_get_list(columns, column, columns);)
    if (!get_column(column, layout->dialect.min_fields, &layout->columns[layout->width++]))
      return false;
  return PL_get_nil_ex(columns);
}

static bool unify_fault(term_t term, const ol_csv_fault *fault) {
  static const char *const names[] = {[OL_CSV_FIELD_COUNT] = "field_count",
                                      [OL_CSV_OPEN_QUOTE] = "open_quote",
                                      [OL_CSV_AFTER_QUOTE] = "after_quote",
                                      [OL_CSV_LONG_RECORD] = "long_record",
                                      [OL_CSV_NOT_UTF8] = "not_utf8"};
  return PL_unify_term(term, PL_FUNCTOR_CHARS, "csv_fault", 3, PL_CHARS, names[fault->kind],
                       PL_INT64, (int64_t)fault->line, PL_INT64, (int64_t)fault->fields);
}

/* Closes the source, and raises whatever went wrong while it was read. */
static bool finish_reading(ol_swi_source *source, ol_status status, const ol_csv_fault *fault) {
  if (!ol_swi_close_source(source))
    return false;
  if (status != OL_BAD_INPUT)
    return ol_swi_status(status);
  term_t ball = PL_new_term_ref();
  return ball && unify_fault(ball, fault) && PL_raise_exception(ball);
}

static ol_status read_head(ol_context *context, ol_csv_window *window, size_t skipped,
                           ol_csv_fault *fault) {
  const ol_csv_cursor *cursor = &window->cursor;
  while (!window->is_last &&
         (cursor->at == cursor->end || window->size - cursor->at < HEAD_BYTES / 2)) {
    OL_TRY(ol_csv_advance(context, window, HEAD_BYTES, fault));
    ol_csv_skip_lines(window, skipped);
  }
  size_t bad =
      cursor->at + ol_csv_first_invalid(cursor->text + cursor->at, cursor->end - cursor->at);
  if (bad == cursor->end)
    return OL_OK;
  *fault = (ol_csv_fault){OL_CSV_NOT_UTF8, ol_csv_lines_before(&any_lines, cursor, bad) + 1, 0};
  return OL_BAD_INPUT;
}

static foreign_t csv_head(term_t input, term_t skip, term_t text) {
  ol_context context;
  ol_swi_source source;
  ol_csv_fault fault = {0};
  ol_csv_window window = {.source = &source.source, .dialect = &any_lines};
  size_t skipped = 0;
  ol_swi_context(&context);
  bool ok = PL_get_size_ex(skip, &skipped) && ol_swi_open_source(input, &source) &&
            finish_reading(&source, read_head(&context, &window, skipped, &fault), &fault) &&
            PL_unify_chars(text, PL_STRING | REP_UTF8, window.cursor.end - window.cursor.at,
                           window.buffer + window.cursor.at);
  ol_csv_window_release(&window);
  return ok;
}

static foreign_t csv_multibyte_line(term_t input, term_t line) {
  ol_context context;
  ol_swi_source source;
  ol_csv_fault fault = {0};
  ol_csv_window window = {.source = &source.source, .dialect = &any_lines};
  size_t found = 0;
  ol_swi_context(&context);
  bool ok =
      ol_swi_open_source(input, &source) &&
      finish_reading(&source, ol_csv_find_multibyte(&context, &window, &found, &fault), &fault);
  ol_csv_window_release(&window);
  return ok && found > 0 && PL_unify_uint64(line, found);
}

/* Records that are split to be shown to Prolog. `cells` and `scratch` have room for any of them. */
typedef struct sample {
  ol_csv_dialect dialect;
  ol_csv_cursor cursor;
  ol_csv_cell *cells;
  char *scratch;
} sample;

static bool unify_record(term_t term, const sample *from, size_t line, size_t fields) {
  term_t tail = PL_new_term_ref();
  term_t head = PL_new_term_ref();
  if (!head ||
      !PL_unify_term(term, PL_FUNCTOR_CHARS, "-", 2, PL_INT64, (int64_t)line, PL_TERM, tail))
    return false;
  for (size_t i = 0; i < fields; i++) {
    const char *text = from->cursor.text;
    ol_csv_cell cell = from->dialect.trim ? ol_csv_trimmed(text, from->cells[i]) : from->cells[i];
    size_t length = ol_csv_unescape(text, cell, from->scratch);
    if (!PL_unify_list(tail, head, tail) ||
        !PL_unify_chars(head, PL_STRING | REP_UTF8, length, from->scratch))
      return false;
  }
  return PL_unify_nil(tail);
}

static bool unify_records(term_t records, sample *from, size_t wanted) {
  term_t tail = PL_copy_term_ref(records);
  term_t head = PL_new_term_ref();
  while (head && wanted > 0 && from->cursor.at < from->cursor.end) {
    size_t line = from->cursor.lines;
    ol_csv_record record;
    ol_csv_fault fault =
        ol_csv_split_record(&from->dialect, &from->cursor, from->cells, SIZE_MAX, &record);
    if (fault.kind != OL_CSV_SOUND)
      return PL_unify_list(tail, head, tail) && unify_fault(head, &fault) && PL_unify_nil(tail);
    if (record.blank)
      continue;
    if (!PL_unify_list(tail, head, tail) || !unify_record(head, from, line, record.fields))
      return false;
    wanted--;
  }
  return head && PL_unify_nil(tail);
}

static foreign_t csv_records(term_t text, term_t dialect, term_t first_line, term_t limit,
                             term_t records) {
  sample from = {0};
  char *bytes = NULL;
  size_t length = 0;
  size_t wanted = 0;
  if (!get_dialect(dialect, &from.dialect) || !PL_get_size_ex(limit, &wanted) ||
      !PL_get_size_ex(first_line, &from.cursor.lines) ||
      !PL_get_nchars(text, &length, &bytes, CVT_STRING | CVT_EXCEPTION | REP_UTF8 | BUF_STACK))
    return false;
  char *copy = ol_alloc_zeroed(length + 1 + OL_CSV_PADDING, 1);
  from.cells = ol_alloc(length + 1, sizeof *from.cells);
  from.scratch = ol_alloc(length, 1);
  bool ok = copy && from.cells && from.scratch;
  if (!ok) {
    ol_swi_status(OL_NO_MEMORY);
  } else {
    memcpy(copy, bytes, length);
    copy[length] = '\n';
    from.cursor.text = copy;
    from.cursor.end = length + 1;
    ok = unify_records(records, &from, wanted);
  }
  ol_free(copy);
  ol_free(from.cells);
  ol_free(from.scratch);
  return ok;
}

/* Adds Name(Column, Line, Text) to an open list. `scratch` is two term references. */
static bool add_cell(term_t tail, term_t scratch, const char *name, const ol_csv_odd_cell *cell) {
  return PL_unify_list(tail, scratch, tail) && ol_swi_put_value(scratch + 1, cell->text) &&
         PL_unify_term(scratch, PL_FUNCTOR_CHARS, name, 3, PL_INT64, (int64_t)cell->column + 1,
                       PL_INT64, (int64_t)cell->line, PL_TERM, scratch + 1);
}

static bool unify_cells(term_t texts, term_t odd, const ol_csv_table *table) {
  term_t scratch = PL_new_term_refs(2);
  texts = PL_copy_term_ref(texts);
  odd = PL_copy_term_ref(odd);
  bool ok = scratch && texts && odd;
  for (uint32_t i = 0; ok && i < table->rows.width; i++) {
    const ol_csv_evidence *evidence = &table->evidence[i];
    ol_csv_odd_cell cell = {.line = evidence->line, .column = i, .text = evidence->text};
    if (evidence->has_text)
      ok = add_cell(texts, scratch, evidence->has_numbers ? "mixed" : "text", &cell);
  }
  for (size_t i = 0; ok && i < table->odd.count; i++)
    ok = add_cell(odd, scratch, "odd", &table->odd.cells[i]) && PL_handle_signals() >= 0;
  return ok && PL_unify_nil(texts) && PL_unify_nil(odd);
}

static bool unify_last_row(term_t term, const ol_csv_table *table) {
  const ol_rows *rows = &table->rows;
  term_t tail = PL_new_term_ref();
  term_t head = PL_new_term_ref();
  bool ok = head && PL_unify_term(term, PL_FUNCTOR_CHARS, "-", 2, PL_INT64,
                                  (int64_t)table->last_line, PL_TERM, tail);
  for (uint32_t i = 0; ok && rows->count > 0 && !table->is_mixed && i < rows->width; i++)
    ok = PL_unify_list(tail, head, tail) &&
         ol_swi_unify_value(head, rows->values[(rows->count - 1) * rows->width + i]);
  return ok && PL_unify_nil(tail);
}

static bool ask_for_values(term_t settle, ol_csv_table *table) {
  term_t arguments = PL_new_term_refs(5);
  term_t value = PL_new_term_ref();
  if (!arguments || !value || !PL_put_term(arguments, settle) ||
      !unify_cells(arguments + 1, arguments + 2, table) || !unify_last_row(arguments + 3, table) ||
      !PL_call_predicate(NULL, PL_Q_PASS_EXCEPTION, PL_predicate("call", 5, "system"), arguments))
    return false;
  for (size_t i = 0; i < table->odd.count; i++)
    if (!PL_get_list_ex(arguments + 4, value, arguments + 4) ||
        !ol_swi_get_value(value, &table->odd.cells[i].value) || PL_handle_signals() < 0)
      return false;
  return !table->is_mixed;
}

static foreign_t csv_read(term_t input, term_t description, term_t settle, term_t handle) {
  OL_SWI_REQUEST(context);
  ol_swi_source source;
  ol_csv_layout layout;
  ol_csv_table table;
  ol_relation *relation = NULL;
  if (!get_layout(description, &layout) || !ol_swi_get_relation(handle, &relation))
    return false;
  if (ol_relation_arity(relation) != layout.width)
    return (foreign_t)PL_domain_error("layout", description);
  if (!ol_swi_open_source(input, &source))
    return false;
  ol_status status = ol_csv_read(&context, &source.source, &layout, &table);
  bool ok = finish_reading(&source, status, &table.fault) && ask_for_values(settle, &table) &&
            ol_swi_status(ol_csv_odd_settle(&context, &table.odd, &table.rows));
  if (ok) {
    ol_rows rows = table.rows;
    table.rows.values = NULL;
    ok = ol_swi_status(ol_relation_adopt(&context, relation, &rows, false));
  }
  ol_csv_table_release(&table);
  return ok;
}

void ol_swi_install_input(void) {
  const char *module = "ordlog_csv";
  PL_register_foreign_in_module(module, "csv_head", 3, csv_head, 0);
  PL_register_foreign_in_module(module, "csv_multibyte_line", 2, csv_multibyte_line, 0);
  PL_register_foreign_in_module(module, "csv_records", 5, csv_records, 0);
  PL_register_foreign_in_module(module, "csv_read", 4, csv_read, PL_FA_META, "++4+");
}
