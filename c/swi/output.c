/* The foreign predicates that write data files, documented in io/csv.pl. */
#include "base/words.h"
#include "csv/write.h"
#include "order/sort.h"
#include "swi/handle.h"
#include "swi/terms.h"
#include "swi/text.h"

#include <sys/stat.h>

static bool sorted_rows(ol_context *context, term_t handle, ol_rows *rows) {
  if (!ol_swi_get_rows(context, handle, rows))
    return false;
  if (rows->borrowed) {
    size_t count = rows->count * rows->width;
    ol_value *copy = ol_alloc(count, sizeof *copy);
    if (!copy)
      return ol_swi_status(OL_NO_MEMORY);
    ol_copy_words(copy, rows->values, count);
    ol_rows own = {copy, rows->count, rows->width, false};
    ol_rows_release(rows);
    *rows = own;
  }
  return ol_swi_status(ol_sort_rows(context, rows));
}

static bool add_row(term_t row, term_t argument, ol_rows *rows, size_t *capacity) {
  size_t width = 0;
  if (!PL_get_name_arity(row, NULL, &width))
    return PL_type_error("callable", row);
  if (width > OL_MAX_ARITY || (rows->count > 0 && width != rows->width))
    return PL_domain_error("row", row);
  rows->width = (uint32_t)width;
  size_t start = rows->count * width;
  if (!ol_swi_status(ol_reserve(&rows->values, capacity, start + width + 1, sizeof(ol_value))))
    return false;
  for (size_t i = 0; i < width; i++)
    if (!PL_get_arg(i + 1, row, argument) || !ol_swi_get_value(argument, &rows->values[start + i]))
      return false;
  rows->count++;
  /* Backtracking will free what `argument` points to, and a collection must not find that. */
  return PL_put_nil(argument) && PL_handle_signals() >= 0;
}

static bool solution_rows(term_t row, term_t goal, ol_rows *rows) {
  term_t argument = PL_new_term_ref();
  size_t capacity = 0;
  qid_t query =
      argument ? PL_open_query(NULL, PL_Q_PASS_EXCEPTION, PL_predicate("call", 1, "system"), goal)
               : 0;
  if (!query)
    return false;
  bool ok = true;
  while (ok && PL_next_solution(query))
    ok = add_row(row, argument, rows, &capacity);
  ok = ok && !PL_exception(query);
  return PL_cut_query(query) && ok;
}

static bool get_rows(ol_context *context, term_t term, ol_rows *rows) {
  term_t parts = PL_new_term_refs(2);
  if (!parts || !PL_get_arg(1, term, parts))
    return PL_type_error("rows", term);
  return PL_get_arg(2, term, parts + 1) ? solution_rows(parts, parts + 1, rows)
                                        : sorted_rows(context, parts, rows);
}

static bool get_text(term_t term, ol_text *text) {
  char *bytes = NULL;
  bool ok = PL_get_nchars(term, &text->length, &bytes,
                          CVT_ATOM | CVT_STRING | CVT_EXCEPTION | REP_UTF8 | BUF_STACK);
  text->bytes = bytes;
  return ok;
}

static bool get_style(term_t term, ol_csv_style *style) {
  static const char *const names[] = {[OL_CSV_BACKSLASHES] = "backslashes",
                                      [OL_CSV_QUOTES] = "quotes",
                                      [OL_CSV_INERT] = "inert",
                                      [OL_CSV_BARE] = "bare",
                                      [OL_CSV_RAW] = "raw",
                                      [OL_CSV_RAW_QUOTES] = "raw_quotes",
                                      [OL_CSV_JSON] = "json",
                                      NULL};
  unsigned index = 0;
  bool ok = ol_swi_get_choice(term, names, &index);
  *style = (ol_csv_style)index;
  return ok;
}

static bool get_format(term_t term, uint32_t width, ol_csv_format *format) {
  term_t parts = 0;
  term_t piece = PL_new_term_ref();
  int is_typed = 0;
  if (!piece || !ol_swi_get_arguments(term, 5, &parts) || !get_style(parts, &format->style) ||
      !PL_get_bool_ex(parts + 1, &is_typed) || !get_text(parts + 2, &format->separator) ||
      !get_text(parts + 3, &format->joint))
    return false;
  format->is_typed = is_typed;
  for (uint32_t i = 0; i <= width; i++)
    if (!PL_get_list_ex(parts + 4, piece, parts + 4) || !get_text(piece, &format->pieces[i]))
      return false;
  return true;
}

/* Runs call/N on the terms from `arguments` on. */
static bool call_back(term_t arguments, int arity) {
  predicate_t call = PL_predicate("call", arity, "system");
  return PL_call_predicate(NULL, PL_Q_PASS_EXCEPTION, call, arguments);
}

static bool prepare(term_t closure, const ol_rows *rows, ol_csv_format *format) {
  term_t arguments = PL_new_term_refs(4);
  return arguments && PL_put_term(arguments, closure) &&
         PL_put_uint64(arguments + 1, rows->width) && PL_put_uint64(arguments + 2, rows->count) &&
         call_back(arguments, 4) &&
         (rows->count == 0 || get_format(arguments + 3, rows->width, format));
}

typedef struct destination {
  IOSTREAM *stream;
  term_t spell;
} destination;

static ol_status put(void *self, ol_text text) {
  const destination *to = self;
  return ol_swi_put_text(to->stream, text);
}

static ol_status spell(void *self, ol_value value, ol_buffer *buffer) {
  const destination *to = self;
  if (PL_is_variable(to->spell))
    return ol_swi_append_written(buffer, value);
  fid_t frame = PL_open_foreign_frame();
  if (!frame)
    return OL_RAISED;
  term_t arguments = PL_new_term_refs(3);
  ol_status status = OL_RAISED;
  ol_text text;
  PL_STRINGS_MARK();
  if (arguments && PL_put_term(arguments, to->spell) && ol_swi_put_value(arguments + 1, value) &&
      call_back(arguments, 3) && get_text(arguments + 2, &text))
    status = ol_buffer_append(buffer, text);
  PL_STRINGS_RELEASE();
  PL_close_foreign_frame(frame);
  return status;
}

static bool raise_refusal(ol_value value) {
  term_t terms = PL_new_term_refs(2);
  return terms && ol_swi_put_value(terms, value) &&
         PL_unify_term(terms + 1, PL_FUNCTOR_CHARS, "csv_refused", 1, PL_TERM, terms) &&
         PL_raise_exception(terms + 1);
}

static bool put_rows(ol_context *context, const ol_rows *rows, const ol_csv_format *format,
                     term_t stream, term_t closure) {
  destination to = {.spell = closure};
  ol_csv_sink sink = {put, spell, &to};
  ol_value refused = 0;
  if (!PL_get_stream(stream, &to.stream, SIO_OUTPUT))
    return false;
  ol_status status = ol_csv_write(context, rows, format, &sink, &refused);
  return PL_release_stream(to.stream) &&
         (status == OL_BAD_INPUT ? raise_refusal(refused) : ol_swi_status(status));
}

static foreign_t csv_write(term_t stream, term_t source, term_t preparation, term_t spelling) {
  OL_SWI_REQUEST(context);
  ol_rows rows = {0};
  ol_csv_format format;
  bool ok = get_rows(&context, source, &rows) && prepare(preparation, &rows, &format) &&
            (rows.count == 0 || put_rows(&context, &rows, &format, stream, spelling));
  ol_rows_release(&rows);
  return ok;
}

static foreign_t copy_permissions(term_t from, term_t to) {
  char *model = NULL;
  char *file = NULL;
  struct stat status;
  return PL_get_file_name(from, &model, PL_FILE_OSPATH) &&
         PL_get_file_name(to, &file, PL_FILE_OSPATH) && stat(model, &status) == 0 &&
         chmod(file, status.st_mode & (S_IRWXU | S_IRWXG | S_IRWXO)) == 0;
}

void ol_swi_install_output(void) {
  PL_register_foreign_in_module("ordlog_csv", "copy_permissions", 2, copy_permissions, 0);
  PL_register_foreign_in_module("ordlog_csv", "csv_write", 4, csv_write, PL_FA_META, "++3?");
}
