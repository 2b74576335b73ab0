/* Machine numbers compare directly. Where a big integer or a rational takes part, logarithms
 * decide if they can; otherwise both sides become fractions of decimal digits, which are
 * cross-multiplied column by column, so that no product is ever stored. */
#include "order/number.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum { LIMB_DIGITS = 4, LIMB = 10000, LEADING_DIGITS = 18, MACHINE_DIGITS = 352 };

/* A natural number, most significant digit first, without leading zeros. */
typedef struct digits {
  const char *text;
  size_t length;
} digits;

/* The magnitude of a number. `room` holds the digits of a machine number. */
typedef struct fraction {
  digits above, below;
  char room[2][MACHINE_DIGITS];
} fraction;

/* The digits of `factor` * 2^`doublings`, written at the end of `room`. */
static digits scaled_digits(uint64_t factor, int doublings, char *room) {
  char *end = room + MACHINE_DIGITS;
  char *first = end;
  for (uint64_t carry = factor; carry > 0 || doublings > 0;) {
    for (; carry > 0; carry /= 10)
      *--first = (char)('0' + carry % 10);
    int step = OL_MIN(doublings, 32);
    doublings -= step;
    for (char *digit = end; step > 0 && digit-- > first; carry /= 10) {
      carry += (uint64_t)(*digit - '0') << (unsigned)step;
      *digit = (char)('0' + carry % 10);
    }
  }
  return (digits){first, (size_t)(end - first)};
}

static void magnitude_of(ol_value number, fraction *out) {
  out->below = (digits){"1", 1};
  if (ol_kind_of(number) == OL_INTEGER) {
    int64_t integer = ol_integer_of(number);
    out->above =
        scaled_digits(integer < 0 ? -(uint64_t)integer : (uint64_t)integer, 0, out->room[0]);
    return;
  }
  const ol_cell *cell = ol_cell_of(number);
  if (cell->kind == OL_FLOAT) {
    int exponent = 0;
    uint64_t mantissa = (uint64_t)ldexp(frexp(fabs(cell->real), &exponent), DBL_MANT_DIG);
    exponent -= DBL_MANT_DIG;
    out->above = scaled_digits(mantissa, OL_MAX(exponent, 0), out->room[0]);
    out->below = scaled_digits(1, OL_MAX(-exponent, 0), out->room[1]);
    return;
  }
  const char *first = cell->text + (cell->text[0] == '-');
  const char *end = cell->text + cell->length;
  const char *bar = memchr(first, 'r', (size_t)(end - first));
  out->above = (digits){first, (size_t)((bar ? bar : end) - first)};
  if (bar)
    out->below = (digits){bar + 1, (size_t)(end - bar - 1)};
}

static double logarithm(digits number) {
  size_t taken = OL_MIN(number.length, (size_t)LEADING_DIGITS);
  int64_t leading = 0;
  for (size_t i = 0; i < taken; i++)
    leading = leading * 10 + (number.text[i] - '0');
  return log10((double)leading) + (double)(number.length - taken);
}

static size_t limb_count(digits number) {
  return (number.length + LIMB_DIGITS - 1) / LIMB_DIGITS;
}

/* Limb 0 is the least significant. */
static int64_t limb(digits number, size_t index) {
  size_t end = number.length - index * LIMB_DIGITS;
  int64_t value = 0;
  for (size_t i = end > LIMB_DIGITS ? end - LIMB_DIGITS : 0; i < end; i++)
    value = value * 10 + (number.text[i] - '0');
  return value;
}

/* One column of the long multiplication of `a` and `b`, before carrying. */
static int64_t product_column(digits a, digits b, size_t column) {
  int64_t sum = 0;
  size_t first = column < limb_count(b) ? 0 : column - limb_count(b) + 1;
  for (size_t i = first; i <= column && i < limb_count(a); i++)
    sum += limb(a, i) * limb(b, column - i);
  return sum;
}

static int compare_fractions(const fraction *a, const fraction *b) {
  size_t columns = OL_MAX(limb_count(a->above) + limb_count(b->below),
                          limb_count(b->above) + limb_count(a->below));
  double gap =
      logarithm(a->above) + logarithm(b->below) - logarithm(b->above) - logarithm(a->below);
  if (fabs(gap) > 1e-13 * (double)columns)
    return OL_COMPARE(gap, 0);
  int64_t carry = 0;
  int64_t highest = 0; /* the most significant limb of the difference that is not 0 */
  for (size_t column = 0; column < columns; column++) {
    carry +=
        product_column(a->above, b->below, column) - product_column(b->above, a->below, column);
    if (carry % LIMB != 0)
      highest = carry % LIMB;
    carry /= LIMB;
  }
  return carry != 0 ? OL_COMPARE(carry, 0) : OL_COMPARE(highest, 0);
}

/* -3 for NaN, -2 and 2 for the infinities, and otherwise the sign. */
static int region_of(ol_value number) {
  if (ol_kind_of(number) == OL_INTEGER)
    return OL_COMPARE(ol_integer_of(number), 0);
  const ol_cell *cell = ol_cell_of(number);
  if (cell->kind != OL_FLOAT)
    return cell->text[0] == '-' ? -1 : 1;
  if (isnan(cell->real))
    return -3;
  return OL_COMPARE(cell->real, 0) * (isinf(cell->real) ? 2 : 1);
}

/* `real` is finite. */
static int compare_integer_with_float(int64_t integer, double real) {
  if (real >= 0x1p63 || real < -0x1p63)
    return real < 0 ? 1 : -1;
  int64_t whole = (int64_t)real;
  return integer != whole ? OL_COMPARE(integer, whole) : OL_COMPARE((double)whole, real);
}

static int compare_magnitudes(ol_value a, ol_value b) {
  if (ol_kind_of(a) == OL_BIG && ol_kind_of(b) == OL_BIG) {
    const ol_cell *x = ol_cell_of(a);
    const ol_cell *y = ol_cell_of(b);
    if (x->length != y->length)
      return OL_COMPARE(x->length, y->length);
    int order = memcmp(x->text, y->text, x->length);
    return OL_COMPARE(order, 0);
  }
  fraction x;
  fraction y;
  magnitude_of(a, &x);
  magnitude_of(b, &y);
  return compare_fractions(&x, &y);
}

int ol_compare_exactly(ol_value a, ol_value b) {
  ol_kind a_kind = ol_kind_of(a);
  ol_kind b_kind = ol_kind_of(b);
  if (a_kind == OL_INTEGER && b_kind == OL_INTEGER)
    return OL_COMPARE(ol_integer_of(a), ol_integer_of(b));
  int a_region = region_of(a);
  int b_region = region_of(b);
  if (a == b || a_region != b_region || (a_region != 1 && a_region != -1))
    return OL_COMPARE(a_region, b_region);
  if (a_kind == OL_FLOAT && b_kind == OL_FLOAT)
    return OL_COMPARE(ol_cell_of(a)->real, ol_cell_of(b)->real);
  if (a_kind == OL_INTEGER && b_kind == OL_FLOAT)
    return compare_integer_with_float(ol_integer_of(a), ol_cell_of(b)->real);
  if (a_kind == OL_FLOAT && b_kind == OL_INTEGER)
    return -compare_integer_with_float(ol_integer_of(b), ol_cell_of(a)->real);
  return a_region * compare_magnitudes(a, b);
}
