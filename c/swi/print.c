/* The foreign predicates that walk patterns. rewrite/pattern/walk.pl documents their terms. */
#include "swi/handle.h"
#include "swi/terms.h"
#include "swi/text.h"
#include "text/document.h"
#include "text/plain.h"

enum { FLUSH_BYTES = 1U << 16U, POSITION_COLUMNS = 4 };

static const char *const KINDS[] = {"one_clause", "many_clauses", "passing", NULL};
static const char *const ACTIONS[] = {"show", "argument", "insert", "end", NULL};
static const char *const SOURCES[] = {"constant", "column", NULL};
static const char *const FILTERS[] = {
    [OL_FILTER_RAW] = "raw",        [OL_FILTER_HTML] = "html",
    [OL_FILTER_URL] = "url",        [OL_FILTER_LATEX] = "latex",
    [OL_FILTER_JSON] = "file_json", [OL_FILTER_SCRIPT_JSON] = "json",
    [OL_FILTER_CSV] = "csv",        [OL_FILTER_SQL] = "sql",
    [OL_FILTER_SHELL] = "shell",    NULL};

/* One call of a predicate of this file. */
typedef struct request {
  ol_context *context;
  ol_pattern *patterns;
  size_t pattern_count;
  bool may_cycle; /* a pattern inserts itself or an earlier one */
  ol_words cycle;
  ol_buffer text;
  ol_buffer unescaped;
  IOSTREAM *stream; /* where `text` goes whenever it is long enough, or NULL */
  ol_words rows;
  const ol_value *arguments; /* of the walk whose pieces go to `rows` */
} request;

static bool get_directive(term_t term, void *item, void *argument) {
  (void)argument;
  ol_directive *directive = item;
  term_t a = 0;
  unsigned action = 0;
  unsigned source = 0;
  unsigned filter = 0;
  if (!ol_swi_get_arguments(term, 4, &a) || !ol_swi_get_choice(a, ACTIONS, &action) ||
      !ol_swi_get_choice(a + 1, SOURCES, &source) || !ol_swi_get_choice(a + 3, FILTERS, &filter))
    return false;
  *directive = (ol_directive){(ol_action)action, (ol_filter)filter, source == 1, 0};
  if (!directive->is_column && action != OL_INSERT)
    return ol_swi_get_value(a + 2, &directive->operand);
  return ol_swi_get_below(a + 2, UINT32_MAX, &directive->operand);
}

static bool get_pattern(term_t term, void *item, void *argument) {
  request *r = argument;
  ol_pattern *pattern = item;
  term_t a = 0;
  unsigned kind = 0;
  size_t length = 0;
  bool ok =
      ol_swi_get_arguments(term, 4, &a) && ol_swi_get_choice(a, KINDS, &kind) &&
      ol_swi_get_below(a + 1, OL_MAX_ARITY, &pattern->arity) &&
      (kind == OL_PASSING || ol_swi_get_rows(r->context, a + 2, &pattern->instances)) &&
      ol_swi_read_list(a + 3, &pattern->code, &length, sizeof(ol_directive), get_directive, NULL);
  pattern->kind = (ol_pattern_kind)kind;
  for (uint32_t i = 0; ok && i < length; i++)
    r->may_cycle |=
        pattern->code[i].action == OL_INSERT && r->patterns + pattern->code[i].operand <= pattern;
  return ok;
}

static bool get_patterns(term_t patterns, request *r) {
  return ol_swi_read_list(patterns, &r->patterns, &r->pattern_count, sizeof *r->patterns,
                          get_pattern, r);
}

static void end_request(request *r) {
  for (uint32_t i = 0; i < r->pattern_count; i++) {
    ol_rows_release(&r->patterns[i].instances);
    ol_free(r->patterns[i].code);
  }
  ol_free(r->patterns);
  ol_words_free(&r->cycle);
  ol_buffer_free(&r->text);
  ol_buffer_free(&r->unescaped);
  ol_words_free(&r->rows);
}

static bool get_arguments(const request *r, term_t term, ol_value *arguments) {
  term_t argument = PL_new_term_ref();
  bool ok = argument != 0;
  for (uint32_t i = 0; ok && i < r->patterns[0].arity; i++)
    ok = PL_get_arg(i + 1, term, argument) && ol_swi_get_value(argument, &arguments[i]);
  if (ok)
    PL_reset_term_refs(argument);
  return ok;
}

/* A cycle is no failure here: Prolog gets it, and raises the error. */
static bool walk(request *r, const ol_value *arguments, ol_piece_sink sink) {
  ol_status status = ol_walk(r->context, r->patterns, arguments, sink, r, &r->cycle);
  return status == OL_BAD_INPUT || ol_swi_status(status);
}

static bool unify_cycle(term_t list, request *r) {
  for (size_t i = 0; i < r->cycle.size;) {
    uint32_t number = r->cycle.items[i];
    r->cycle.items[i] = ol_inline(number);
    i += 1 + r->patterns[number].arity;
  }
  return ol_swi_unify_values(list, r->cycle.items, r->cycle.size);
}

/* A number is a literal as it stands, except to the shell; and its sign needs escaping in a URL. */
static bool needs_filter(ol_value piece, ol_filter filter) {
  if (filter == OL_FILTER_RAW)
    return false;
  return filter == OL_FILTER_SHELL || filter == OL_FILTER_URL ||
         !(ol_is_inline(piece) || ol_is_decimal(piece));
}

static ol_status append_piece(request *r, ol_value piece, ol_filter filter) {
  char room[OL_NUMBER_ROOM];
  ol_text text;
  if (ol_is_plain(piece)) {
    text = ol_plain_text(piece, room);
  } else {
    r->unescaped.length = 0;
    OL_TRY(ol_swi_append_written(&r->unescaped, piece));
    text = (ol_text){r->unescaped.bytes, r->unescaped.length};
  }
  return needs_filter(piece, filter) ? ol_append_escaped(&r->text, filter, text)
                                     : ol_buffer_append(&r->text, text);
}

static ol_status flush_text(request *r) {
  ol_text text = {r->text.bytes, r->text.length};
  r->text.length = 0;
  OL_TRY(ol_swi_put_text(r->stream, text));
  return ol_poll(r->context, 0);
}

static ol_status print_piece(void *argument, ol_value piece, ol_filter filter) {
  request *r = argument;
  OL_TRY(append_piece(r, piece, filter));
  return r->stream && r->text.length >= FLUSH_BYTES ? flush_text(r) : OL_OK;
}

static bool print_to_stream(request *r, const ol_value *arguments, term_t stream) {
  if (!PL_get_stream(stream, &r->stream, SIO_OUTPUT))
    return false;
  ol_status status = ol_walk(r->context, r->patterns, arguments, print_piece, r, &r->cycle);
  if (status == OL_OK)
    status = flush_text(r);
  return PL_release_stream(r->stream) && ol_swi_status(status);
}

static bool print_to_string(request *r, const ol_value *arguments, term_t string) {
  return walk(r, arguments, print_piece) &&
         PL_unify_chars(string, PL_STRING | REP_UTF8, r->text.length,
                        r->text.bytes ? r->text.bytes : "");
}

static foreign_t print_patterns(term_t patterns, term_t root, term_t output, term_t cycle) {
  OL_SWI_REQUEST(context);
  request r = {.context = &context};
  ol_value arguments[OL_MAX_ARITY];
  bool ok = get_patterns(patterns, &r) && get_arguments(&r, root, arguments) &&
            (!r.may_cycle || walk(&r, arguments, NULL));
  if (ok && r.cycle.size == 0)
    ok = PL_is_variable(output) ? print_to_string(&r, arguments, output)
                                : print_to_stream(&r, arguments, output);
  ok = ok && unify_cycle(cycle, &r);
  end_request(&r);
  return ok;
}

/* A piece that its filter leaves as it is keeps its type. Any other becomes an atom. */
static ol_status filtered(request *r, ol_value *piece, ol_filter filter) {
  if (!needs_filter(*piece, filter))
    return OL_OK;
  r->text.length = 0;
  OL_TRY(ol_swi_append_written(&r->text, *piece));
  size_t length = r->text.length;
  OL_TRY(append_piece(r, *piece, filter));
  size_t escaped = r->text.length - length;
  return escaped == length ? OL_OK : ol_make_text(OL_ATOM, r->text.bytes + length, escaped, piece);
}

static uint32_t row_width(const request *r) {
  return POSITION_COLUMNS + r->patterns[0].arity + 1;
}

static ol_status store_piece(void *argument, ol_value piece, ol_filter filter) {
  request *r = argument;
  OL_TRY(filtered(r, &piece, filter));
  ol_value *row = ol_words_extend(&r->rows, row_width(r));
  if (!row)
    return OL_NO_MEMORY;
  ol_copy_words(row + POSITION_COLUMNS, r->arguments, r->patterns[0].arity);
  row[row_width(r) - 1] = piece;
  return r->rows.size / row_width(r) < INT32_MAX ? OL_OK : OL_TOO_LARGE;
}

/* Numbers the rows from `first` on, which are one partition. */
static void number_rows(const request *r, size_t first, ol_value nil) {
  size_t count = r->rows.size / row_width(r) - first;
  for (size_t i = 0; i < count; i++) {
    ol_value *row = r->rows.items + (first + i) * row_width(r);
    row[0] = ol_inline((int64_t)(first + i + 1));
    row[1] = ol_inline((int64_t)i + 1);
    row[2] = i + 1 < count ? row[1] + 1 : nil;
    row[3] = i > 0 ? row[1] - 1 : nil;
  }
}

static bool store_pieces(request *r, term_t roots) {
  ol_value arguments[OL_MAX_ARITY];
  ol_value nil = 0;
  term_t tail = PL_copy_term_ref(roots);
  term_t root = PL_new_term_ref();
  bool ok = tail && root && ol_swi_status(ol_make_text(OL_ATOM, "nil", 3, &nil));
  r->arguments = arguments;
  while (ok && r->cycle.size == 0 && PL_get_list(tail, root, tail)) {
    size_t first = r->rows.size / row_width(r);
    ok = get_arguments(r, root, arguments) && walk(r, arguments, store_piece) &&
         ol_swi_status(ol_poll(r->context, 0));
    number_rows(r, first, nil);
  }
  r->arguments = NULL;
  return ok;
}

static foreign_t list_pieces(term_t patterns, term_t roots, term_t result, term_t cycle) {
  OL_SWI_REQUEST(context);
  request r = {.context = &context};
  ol_relation *relation = NULL;
  bool ok = get_patterns(patterns, &r) && ol_swi_get_relation(result, &relation) &&
            store_pieces(&r, roots) && unify_cycle(cycle, &r);
  if (ok && r.cycle.size == 0) {
    ol_rows rows = {
        .values = r.rows.items, .count = r.rows.size / row_width(&r), .width = row_width(&r)};
    r.rows = (ol_words){0};
    ok = ol_swi_status(ol_relation_adopt(&context, relation, &rows, true));
  }
  end_request(&r);
  return ok;
}

void ol_swi_install_print(void) {
  PL_register_foreign_in_module("ordlog_pattern_walk", "print_patterns", 4, print_patterns, 0);
  PL_register_foreign_in_module("ordlog_pattern_walk", "list_pieces", 4, list_pieces, 0);
}
