/* Arithmetic within 64-bit integers and finite floats, with SWI-Prolog's results. Whatever lies
 * outside, be it an overflow, a rational or an error, is undecided here and left to the host. */
#ifndef OL_VALUE_ARITH_H
#define OL_VALUE_ARITH_H

#include "value/value.h"

typedef struct ol_number {
  bool is_float;
  union {
    int64_t integer;
    double real;
  };
} ol_number;

/* Replaces `operands[0]` by the result. False if undecided. */
typedef bool (*ol_function)(ol_number *operands);

/* The function that Prolog knows as name/arity, or NULL. */
ol_function ol_function_named(const char *name, size_t arity);

/* Sets of outcomes of a comparison are masks of these. */
enum { OL_LESS = 1, OL_EQUAL = 2, OL_GREATER = 4 };

#define OL_OUTCOME(a, b) ((a) < (b) ? OL_LESS : (a) > (b) ? OL_GREATER : OL_EQUAL)

/* One outcome, or 0 if undecided. */
unsigned ol_numeric_outcome(ol_number a, ol_number b);

static inline bool ol_number_of(ol_value value, ol_number *number) {
  ol_kind kind = ol_kind_of(value);
  if (kind == OL_INTEGER)
    *number = (ol_number){.integer = ol_integer_of(value)};
  else if (kind == OL_FLOAT)
    *number = (ol_number){.is_float = true, .real = ol_cell_of(value)->real};
  return kind == OL_INTEGER || (kind == OL_FLOAT && __builtin_isfinite(number->real));
}

/* Whether a double holds the integer, and all nearer to 0, exactly. */
static inline bool ol_fits_float(int64_t integer) {
  return integer >= -((int64_t)1 << 53U) && integer <= (int64_t)1 << 53U;
}

#endif
