#include "text/plain.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* The number `digits` * 10^`exponent`. */
typedef struct decimal {
  uint64_t digits;
  int exponent;
} decimal;

static const char PAIRS[] = "00010203040506070809101112131415161718192021222324"
                            "25262728293031323334353637383940414243444546474849"
                            "50515253545556575859606162636465666768697071727374"
                            "75767778798081828384858687888990919293949596979899";

/* Writes backwards from `end`, and returns the first digit. */
static char *put_digits(uint64_t number, char *end) {
  for (; number >= 100; number /= 100) {
    end -= 2;
    memcpy(end, PAIRS + 2 * (number % 100), 2);
  }
  memcpy(end - 2, PAIRS + 2 * number, 2);
  return end - 1 - (number >= 10);
}

static ol_text integer_text(int64_t integer, char *room) {
  char *end = room + OL_NUMBER_ROOM;
  char *first = put_digits(integer < 0 ? -(uint64_t)integer : (uint64_t)integer, end);
  if (integer < 0)
    *--first = '-';
  return (ol_text){first, (size_t)(end - first)};
}

/* Has no decimal point, so the locale cannot matter. */
static bool reads_back(decimal number, double real) {
  char text[OL_NUMBER_ROOM];
  (void)snprintf(text, sizeof text, "%llue%d", (unsigned long long)number.digits, number.exponent);
  return strtod(text, NULL) == real;
}

static decimal rounded(double real, int precision) {
  char text[2 * OL_NUMBER_ROOM];
  (void)snprintf(text, sizeof text, "%.*e", precision - 1, real);
  decimal number = {0};
  const char *next = text;
  for (; *next != 'e'; next++)
    if (*next >= '0' && *next <= '9')
      number.digits = number.digits * 10 + (uint64_t)(*next - '0');
  number.exponent = (int)strtol(next + 1, NULL, 10) - precision + 1;
  return number;
}

/* The fewest digits that read back as `real`, which is finite and not negative, perhaps followed by
 * zeros. Prices and the like are found by the first loop, where all arithmetic is exact or
 * correctly rounded. Above a power of two floats lie further apart, hence the second try. */
static decimal shortest(double real) {
  double scale = 1;
  for (int places = 0; places <= 22 && real * scale < 1e15; places++) {
    uint64_t digits = (uint64_t)llround(real * scale);
    if ((double)digits / scale == real)
      return (decimal){digits, -places};
    scale *= 10;
  }
  for (int precision = real < DBL_MIN ? 1 : DBL_DIG; precision < DBL_DECIMAL_DIG; precision++) {
    decimal number = rounded(real, precision);
    if (reads_back(number, real))
      return number;
    number.digits++;
    if (reads_back(number, real))
      return number;
  }
  return rounded(real, DBL_DECIMAL_DIG);
}

/* Writes the digits with the decimal point after `point` of them, and a digit on either side. */
static char *put_fixed(char *out, const char *digits, int count, int point) {
  for (int i = OL_MIN(0, point - 1); i < OL_MAX(count, point + 1); i++) {
    if (i == point)
      *out++ = '.';
    *out++ = (char)(i >= 0 && i < count ? digits[i] : '0');
  }
  return out;
}

static ol_text float_text(double real, char *room) {
  if (isnan(real))
    return (ol_text){"1.5NaN", 6};
  if (isinf(real))
    return real > 0 ? (ol_text){"1.0Inf", 6} : (ol_text){"-1.0Inf", 7};
  decimal number = shortest(fabs(real));
  for (; number.digits > 0 && number.digits % 10 == 0; number.digits /= 10)
    number.exponent++;
  char space[OL_NUMBER_ROOM];
  ol_text digits = integer_text((int64_t)number.digits, space);
  int count = (int)digits.length;
  int point = count + number.exponent;
  bool scientific = point <= -4 || (point > 15 && point >= count);
  char *out = room;
  if (signbit(real))
    *out++ = '-';
  out = put_fixed(out, digits.bytes, count, scientific ? 1 : point);
  if (scientific)
    out += snprintf(out, sizeof "e+308", "e%+d", (point - 1) % 1000);
  return (ol_text){room, (size_t)(out - room)};
}

bool ol_is_decimal(ol_value value) {
  ol_kind kind = ol_kind_of(value);
  return kind == OL_FLOAT ? isfinite(ol_cell_of(value)->real)
                          : kind == OL_INTEGER || kind == OL_BIG;
}

ol_text ol_plain_text(ol_value value, char room[OL_NUMBER_ROOM]) {
  if (ol_kind_of(value) == OL_INTEGER)
    return integer_text(ol_integer_of(value), room);
  const ol_cell *cell = ol_cell_of(value);
  return cell->kind == OL_FLOAT ? float_text(cell->real, room)
                                : (ol_text){cell->text, cell->length};
}
