#include "csv/term.h"

enum { MOST_DEPTH = 8, MOST_ARITY = 16, MOST_DIGITS = 9 };

typedef struct input {
  const char *next, *end;
} input;

static bool at_one_of(const input *in, char first, char last) {
  return in->next < in->end && *in->next >= first && *in->next <= last;
}

static bool skip(input *in, char wanted) {
  bool found = at_one_of(in, wanted, wanted);
  in->next += found;
  return found;
}

static ol_status read_natural(input *in, ol_value *value) {
  int64_t natural = 0;
  const char *start = in->next;
  for (; at_one_of(in, '0', '9') && in->next - start < MOST_DIGITS; in->next++)
    natural = natural * 10 + (*in->next - '0');
  *value = ol_inline(natural);
  return in->next > start ? OL_OK : OL_UNDECIDED;
}

static ol_status read_term(input *in, unsigned depth, ol_value *value) {
  if (!at_one_of(in, 'a', 'z'))
    return read_natural(in, value);
  const char *name = in->next;
  while (at_one_of(in, 'a', 'z') || at_one_of(in, '0', '9') || at_one_of(in, 'A', 'Z') ||
         at_one_of(in, '_', '_'))
    in->next++;
  OL_TRY(ol_make_text(OL_ATOM, name, (size_t)(in->next - name), value));
  if (!skip(in, '('))
    return OL_OK;
  ol_value parts[1 + MOST_ARITY] = {*value};
  size_t arity = 0;
  do {
    if (arity == MOST_ARITY || depth == MOST_DEPTH)
      return OL_UNDECIDED;
    skip(in, ' ');
    OL_TRY(read_term(in, depth + 1, &parts[++arity]));
  } while (skip(in, ','));
  return skip(in, ')') ? ol_make_compound(parts, arity, value) : OL_UNDECIDED;
}

ol_status ol_csv_plain_term(const char *text, size_t length, ol_value *value) {
  input in = {text, text + length};
  OL_TRY(read_term(&in, 0, value));
  return in.next == in.end ? OL_OK : OL_UNDECIDED;
}
