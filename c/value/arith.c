#include "value/arith.h"

#include <math.h>
#include <string.h>

static bool both_integers(const ol_number *x) {
  return !x[0].is_float && !x[1].is_float;
}

static bool to_float(ol_number *x) {
  if (x->is_float)
    return true;
  if (!ol_fits_float(x->integer))
    return false;
  *x = (ol_number){.is_float = true, .real = (double)x->integer};
  return true;
}

static bool both_to_float(ol_number *x) {
  return to_float(&x[0]) && to_float(&x[1]);
}

/* A subnormal result is the host's too: it has a flag for those. */
static bool give_float(ol_number *x, double real) {
  *x = (ol_number){.is_float = true, .real = real};
  return isnormal(real) || real == 0;
}

static bool give_integer(ol_number *x, int64_t integer) {
  *x = (ol_number){.integer = integer};
  return true;
}

unsigned ol_numeric_outcome(ol_number a, ol_number b) {
  if (!a.is_float && !b.is_float)
    return OL_OUTCOME(a.integer, b.integer);
  return to_float(&a) && to_float(&b) ? OL_OUTCOME(a.real, b.real) : 0;
}

static bool add(ol_number *x) {
  return both_integers(x) ? !__builtin_add_overflow(x[0].integer, x[1].integer, &x->integer)
                          : both_to_float(x) && give_float(x, x[0].real + x[1].real);
}

static bool subtract(ol_number *x) {
  return both_integers(x) ? !__builtin_sub_overflow(x[0].integer, x[1].integer, &x->integer)
                          : both_to_float(x) && give_float(x, x[0].real - x[1].real);
}

static bool multiply(ol_number *x) {
  return both_integers(x) ? !__builtin_mul_overflow(x[0].integer, x[1].integer, &x->integer)
                          : both_to_float(x) && give_float(x, x[0].real * x[1].real);
}

static bool divisible(const ol_number *x) {
  return both_integers(x) && x[1].integer != 0 && x[0].integer != INT64_MIN;
}

static bool divide(ol_number *x) {
  if (divisible(x) && x[0].integer % x[1].integer == 0)
    return give_integer(x, x[0].integer / x[1].integer);
  return both_to_float(x) && x[1].real != 0 && give_float(x, x[0].real / x[1].real);
}

static bool quotient(ol_number *x) {
  return divisible(x) && give_integer(x, x[0].integer / x[1].integer);
}

static bool rest(ol_number *x) {
  return divisible(x) && give_integer(x, x[0].integer % x[1].integer);
}

/* Whether truncating the quotient rounds it up. */
static bool rounds_up(const ol_number *x) {
  return x[0].integer % x[1].integer != 0 && (x[0].integer < 0) != (x[1].integer < 0);
}

static bool floored_quotient(ol_number *x) {
  return divisible(x) && give_integer(x, x[0].integer / x[1].integer - rounds_up(x));
}

static bool modulus(ol_number *x) {
  return divisible(x) &&
         give_integer(x, x[0].integer % x[1].integer + (rounds_up(x) ? x[1].integer : 0));
}

/* Which of two equal numbers wins matters unless they are the same, as 1 and 1.0 are not. */
static bool extreme(ol_number *x, unsigned second_wins) {
  unsigned outcome = ol_numeric_outcome(x[0], x[1]);
  if (outcome == OL_EQUAL)
    return x[0].is_float == x[1].is_float && x[0].integer == x[1].integer;
  if (outcome == second_wins)
    x[0] = x[1];
  return outcome != 0;
}

static bool minimum(ol_number *x) {
  return extreme(x, OL_GREATER);
}

static bool maximum(ol_number *x) {
  return extreme(x, OL_LESS);
}

static bool power(ol_number *x) {
  if (!both_integers(x))
    return both_to_float(x) && x[0].real > 0 && x[0].real != 1 && x[1].real != 0 &&
           give_float(x, pow(x[0].real, x[1].real));
  int64_t result = 1;
  if (x[1].integer < 0 || x[1].integer > 64)
    return false;
  for (int64_t i = 0; i < x[1].integer; i++)
    if (__builtin_mul_overflow(result, x[0].integer, &result))
      return false;
  return give_integer(x, result);
}

static bool shiftable(const ol_number *x) {
  return both_integers(x) && x[1].integer >= 0 && x[1].integer < 63;
}

static bool shift_left(ol_number *x) {
  return shiftable(x) &&
         !__builtin_mul_overflow(x[0].integer, (int64_t)1 << x[1].integer, &x->integer);
}

static bool shift_right(ol_number *x) {
  return shiftable(x) && give_integer(x, x[0].integer >> x[1].integer);
}

static bool bit_and(ol_number *x) {
  return both_integers(x) && give_integer(x, x[0].integer & x[1].integer);
}

static bool bit_or(ol_number *x) {
  return both_integers(x) && give_integer(x, x[0].integer | x[1].integer);
}

static bool bit_xor(ol_number *x) {
  return both_integers(x) && give_integer(x, x[0].integer ^ x[1].integer);
}

static bool bit_not(ol_number *x) {
  return !x->is_float && give_integer(x, ~x->integer);
}

static bool highest_bit(ol_number *x) {
  return !x->is_float && x->integer > 0 &&
         give_integer(x, 63 - __builtin_clzll((uint64_t)x->integer));
}

static bool common_divisor(ol_number *x) {
  if (!both_integers(x) || x[0].integer < 0 || x[1].integer < 0)
    return false;
  for (int64_t next = 0; x[1].integer != 0; x[1].integer = next) {
    next = x[0].integer % x[1].integer;
    x[0].integer = x[1].integer;
  }
  return true;
}

static bool same(ol_number *x) {
  (void)x;
  return true;
}

static bool negate(ol_number *x) {
  return x->is_float ? give_float(x, -x->real)
                     : x->integer != INT64_MIN && give_integer(x, -x->integer);
}

static bool absolute(ol_number *x) {
  return x->is_float ? give_float(x, fabs(x->real)) : x->integer >= 0 || negate(x);
}

static bool sign(ol_number *x) {
  return x->is_float ? x->real != 0 && give_float(x, copysign(1, x->real))
                     : give_integer(x, (x->integer > 0) - (x->integer < 0));
}

static bool angle(ol_number *x) {
  return both_to_float(x) && (x[0].real != 0 || x[1].real != 0) &&
         give_float(x, atan2(x[0].real, x[1].real));
}

#define ROUNDING(name)                                                                             \
  static bool rounding_##name(ol_number *x) {                                                      \
    return !x->is_float || (fabs(x->real) < 0x1p62 && give_integer(x, (int64_t)name(x->real)));    \
  }
ROUNDING(round)
ROUNDING(trunc)
ROUNDING(floor)
ROUNDING(ceil)

/* Outside its domain, each gives an infinity or a NaN, which is undecided. */
#define ON_FLOATS(name)                                                                            \
  static bool float_##name(ol_number *x) {                                                         \
    return to_float(x) && give_float(x, name(x->real));                                            \
  }
ON_FLOATS(sqrt)
ON_FLOATS(exp)
ON_FLOATS(log)
ON_FLOATS(sin)
ON_FLOATS(cos)
ON_FLOATS(tan)
ON_FLOATS(asin)
ON_FLOATS(acos)
ON_FLOATS(atan)

static const struct {
  const char *name;
  size_t arity;
  ol_function function;
} functions[] = {
    {"+", 2, add},
    {"-", 2, subtract},
    {"*", 2, multiply},
    {"/", 2, divide},
    {"//", 2, quotient},
    {"rem", 2, rest},
    {"div", 2, floored_quotient},
    {"mod", 2, modulus},
    {"min", 2, minimum},
    {"max", 2, maximum},
    {"**", 2, power},
    {"^", 2, power},
    {"<<", 2, shift_left},
    {">>", 2, shift_right},
    {"/\\", 2, bit_and},
    {"\\/", 2, bit_or},
    {"xor", 2, bit_xor},
    {"\\", 1, bit_not},
    {"msb", 1, highest_bit},
    {"gcd", 2, common_divisor},
    {"+", 1, same},
    {"-", 1, negate},
    {"abs", 1, absolute},
    {"sign", 1, sign},
    {"atan2", 2, angle},
    {"float", 1, to_float},
    {"integer", 1, rounding_round},
    {"round", 1, rounding_round},
    {"truncate", 1, rounding_trunc},
    {"floor", 1, rounding_floor},
    {"ceiling", 1, rounding_ceil},
    {"sqrt", 1, float_sqrt},
    {"exp", 1, float_exp},
    {"log", 1, float_log},
    {"sin", 1, float_sin},
    {"cos", 1, float_cos},
    {"tan", 1, float_tan},
    {"asin", 1, float_asin},
    {"acos", 1, float_acos},
    {"atan", 1, float_atan},
};

ol_function ol_function_named(const char *name, size_t arity) {
  for (size_t i = 0; i < OL_COUNT(functions); i++)
    if (functions[i].arity == arity && strcmp(functions[i].name, name) == 0)
      return functions[i].function;
  return NULL;
}
