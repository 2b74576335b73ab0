/* Between terms and values. Neither direction recurses, so no term is too deep.
 *
 * The cell of an atom holds Prolog's atom from the first time that the two meet. */
#include "swi/swi.h"

enum { CACHED_ATOMS = 1 << 16, POLL_NODES = 1 << 14 };

/* A guess at the value of an atom, which is right if that value's cell holds the atom. */
static _Atomic ol_value guesses[CACHED_ATOMS];

static _Atomic ol_value *guess_for(atom_t atom) {
  return &guesses[(atom >> 7U) % CACHED_ATOMS];
}

/* Takes over one reference to `atom`. */
static void attach(ol_value value, atom_t atom) {
  uintptr_t none = 0;
  if (!atomic_compare_exchange_strong(&ol_cell_of(value)->host, &none, atom))
    PL_unregister_atom(atom);
  atomic_store_explicit(guess_for(atom), value, memory_order_release);
}

void ol_swi_release_value(const ol_cell *cell) {
  if (cell->host)
    PL_unregister_atom(cell->host);
}

static ol_status look_up(ol_term term, bool adding, ol_value *value) {
  if (adding)
    return ol_make(term, value);
  *value = ol_find(term);
  return OL_OK;
}

static ol_status read_text(term_t term, unsigned type, ol_kind kind, bool adding, ol_value *value) {
  size_t length = 0;
  char *text = NULL;
  ol_status status = OL_RAISED;
  PL_STRINGS_MARK();
  if (PL_get_nchars(term, &length, &text, type | REP_UTF8 | BUF_STACK | CVT_EXCEPTION))
    status = look_up(ol_text_term(kind, text, length), adding, value);
  PL_STRINGS_RELEASE();
  return status;
}

static ol_status look_up_atom(atom_t atom, bool adding, ol_value *value) {
  if (atom == ATOM_nil)
    return look_up(ol_text_term(OL_NIL, "[]", 2), adding, value);
  term_t term = PL_new_term_ref();
  if (!term || !PL_put_atom(term, atom))
    return OL_RAISED;
  ol_status status = PL_term_type(term) == PL_ATOM
                         ? read_text(term, CVT_ATOM, OL_ATOM, adding, value)
                         : look_up(ol_word_term(OL_BLOB, (int64_t)atom), adding, value);
  PL_reset_term_refs(term);
  return status;
}

static ol_status read_atom(atom_t atom, bool adding, ol_value *value) {
  *value = atomic_load_explicit(guess_for(atom), memory_order_acquire);
  if (*value && ol_cell_of(*value)->host == atom)
    return OL_OK;
  OL_TRY(look_up_atom(atom, adding, value));
  if (*value != OL_NO_VALUE) {
    PL_register_atom(atom);
    attach(*value, atom);
  }
  return OL_OK;
}

static ol_status read_atomic(term_t term, int type, bool adding, ol_value *value) {
  int64_t integer = 0;
  double real = 0;
  atom_t atom = 0;
  if (type == PL_INTEGER && PL_get_int64(term, &integer)) {
    *value = ol_inline(integer);
    return ol_fits_inline(integer) ? OL_OK
                                   : look_up(ol_word_term(OL_INTEGER, integer), adding, value);
  }
  if (PL_get_atom(term, &atom))
    return read_atom(atom, adding, value);
  if (type == PL_INTEGER || type == PL_RATIONAL)
    return read_text(term, CVT_RATIONAL, type == PL_INTEGER ? OL_BIG : OL_RATIONAL, adding, value);
  if (type == PL_STRING)
    return read_text(term, CVT_STRING, OL_STRING, adding, value);
  if (type != PL_FLOAT || !PL_get_float(term, &real))
    return OL_UNDECIDED;
  return look_up(ol_float_term(real), adding, value);
}

static bool is_compound(int type) {
  return type == PL_TERM || type == PL_LIST_PAIR || type == PL_DICT;
}

/* Reading a compound. The term at depth d is in reference `first` + d. */
typedef struct reader {
  bool adding;
  term_t first;
  size_t references;
  ol_words open;  /* for each depth: where its parts start, and its arity */
  ol_words parts; /* of all open compounds, outermost first */
} reader;

static ol_status open_compound(reader *in) {
  size_t depth = in->open.size / 2;
  atom_t name = 0;
  size_t arity = 0;
  if (!PL_get_name_arity_sz(in->first + depth, &name, &arity))
    return OL_RAISED;
  if (arity >= UINT32_MAX || in->parts.size >= UINT32_MAX)
    return OL_TOO_LARGE;
  if (depth + 1 == in->references && (in->references++, !PL_new_term_ref()))
    return OL_RAISED;
  uint32_t frame[2] = {(uint32_t)in->parts.size, (uint32_t)arity};
  ol_value value = 0;
  OL_TRY(ol_words_append(&in->open, frame, 2));
  OL_TRY(read_atom(name, in->adding, &value));
  return ol_words_append(&in->parts, &value, 1);
}

/* Reads the next argument of the innermost open compound, or closes that. */
static ol_status advance(reader *in) {
  size_t depth = in->open.size / 2;
  size_t start = in->open.items[2 * depth - 2];
  size_t arity = in->open.items[2 * depth - 1];
  ol_value value = 0;
  if (in->parts.size - start <= arity) {
    term_t argument = in->first + depth;
    _PL_get_arg_sz(in->parts.size - start, argument - 1, argument);
    int type = PL_term_type(argument);
    if (is_compound(type))
      return open_compound(in);
    OL_TRY(read_atomic(argument, type, in->adding, &value));
  } else {
    OL_TRY(look_up(ol_compound_term(in->parts.items + start, arity), in->adding, &value));
    in->parts.size = start;
    in->open.size -= 2;
  }
  return ol_words_append(&in->parts, &value, 1);
}

static ol_status read_compound(term_t term, bool adding, ol_value *value) {
  reader in = {.adding = adding, .first = PL_copy_term_ref(term), .references = 1};
  if (!in.first)
    return OL_RAISED;
  ol_status status = open_compound(&in);
  for (size_t nodes = 1; status == OL_OK && in.open.size > 0; nodes++) {
    if (nodes == POLL_NODES && !PL_is_acyclic(term))
      status = (PL_type_error("acyclic_term", term), OL_RAISED);
    else
      status = nodes % POLL_NODES == 0 ? ol_swi_poll(NULL) : OL_OK;
    if (status == OL_OK)
      status = advance(&in);
  }
  if (status == OL_OK)
    *value = in.parts.items[0];
  ol_words_free(&in.open);
  ol_words_free(&in.parts);
  if (status != OL_RAISED)
    PL_reset_term_refs(in.first);
  return status;
}

ol_status ol_swi_read_value(term_t term, bool adding, ol_value *value) {
  int type = PL_term_type(term);
  if (type == PL_VARIABLE)
    return OL_UNDECIDED;
  return is_compound(type) ? read_compound(term, adding, value)
                           : read_atomic(term, type, adding, value);
}

bool ol_swi_get_value(term_t term, ol_value *value) {
  ol_status status = ol_swi_read_value(term, true, value);
  return status == OL_UNDECIDED ? PL_instantiation_error(term) : ol_swi_status(status);
}

/* For the kinds that Prolog holds as atoms. 0 on failure. */
static atom_t atom_of(ol_value value) {
  const ol_cell *cell = ol_cell_of(value);
  if (cell->kind == OL_NIL)
    return ATOM_nil;
  if (!cell->host) {
    atom_t atom = PL_new_atom_mbchars(REP_UTF8, cell->length, cell->text);
    if (!atom)
      return 0;
    attach(value, atom);
  }
  return cell->host;
}

static bool unify_written_number(term_t term, const ol_cell *cell) {
  term_t number = PL_new_term_ref();
  if (!number || !PL_put_term_from_chars(number, CVT_EXCEPTION, cell->length, cell->text))
    return false;
  bool unified = PL_unify(term, number);
  PL_reset_term_refs(number);
  return unified;
}

/* PL_unify_float compares a bound term with C's ==, which is wrong for NaN and for -0.0. */
static bool unify_float(term_t term, double real) {
  if (PL_is_variable(term))
    return PL_unify_float(term, real);
  term_t number = PL_new_term_ref();
  if (!number)
    return false;
  bool unified = PL_put_float(number, real) && PL_unify(term, number);
  PL_reset_term_refs(number);
  return unified;
}

static bool unify_atomic(term_t term, ol_value value) {
  if (ol_is_inline(value))
    return PL_unify_int64(term, ol_integer_of(value));
  const ol_cell *cell = ol_cell_of(value);
  switch (cell->kind) {
  case OL_INTEGER:
    return PL_unify_int64(term, cell->integer);
  case OL_FLOAT:
    return unify_float(term, cell->real);
  case OL_STRING:
    return PL_unify_chars(term, PL_STRING | REP_UTF8, cell->length, cell->text);
  case OL_BIG:
  case OL_RATIONAL:
    return unify_written_number(term, cell);
  default: {
    atom_t atom = atom_of(value);
    return atom && PL_unify_atom(term, atom);
  }
  }
}

/* Unifies the name and the atomic arguments of the compound in the last of the references in use.
 * Its compound arguments take its place there, and in `pending`. */
static bool unify_level(term_t first, size_t *references, ol_words *pending) {
  const ol_cell *cell = ol_cell_of(pending->items[--pending->size]);
  term_t parent = first;
  atom_t name = atom_of(cell->parts[0]);
  if (!name || !PL_put_term(parent, first + 1 + pending->size) ||
      !PL_unify_compound(parent, PL_new_functor_sz(name, cell->length)))
    return false;
  for (size_t i = cell->length; i > 0; i--) {
    if (pending->size + 1 == *references && ((*references)++, !PL_new_term_ref()))
      return false;
    term_t argument = first + 1 + pending->size;
    _PL_get_arg_sz(i, parent, argument);
    if (ol_kind_of(cell->parts[i]) == OL_COMPOUND
            ? !ol_swi_status(ol_words_append(pending, &cell->parts[i], 1))
            : !unify_atomic(argument, cell->parts[i]))
      return false;
  }
  return true;
}

static bool unify_compound(term_t term, ol_value value) {
  size_t references = 2;
  term_t first = PL_new_term_refs(2);
  ol_words pending = {0};
  bool ok =
      first && PL_put_term(first + 1, term) && ol_swi_status(ol_words_append(&pending, &value, 1));
  for (size_t nodes = 1; ok && pending.size > 0; nodes++)
    ok = unify_level(first, &references, &pending) &&
         (nodes % POLL_NODES != 0 || ol_swi_poll(NULL) == OL_OK);
  ol_words_free(&pending);
  if (ok)
    PL_reset_term_refs(first);
  return ok;
}

bool ol_swi_unify_value(term_t term, ol_value value) {
  return ol_kind_of(value) == OL_COMPOUND ? unify_compound(term, value) : unify_atomic(term, value);
}

bool ol_swi_put_value(term_t term, ol_value value) {
  return PL_put_variable(term) && ol_swi_unify_value(term, value);
}
