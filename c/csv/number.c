#include "csv/number.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { MAX_EXPONENT = 100000, MAX_FLOAT_TEXT = 1100 };

static bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

/* Each digit that is taken in scales the number by `step`, and each other one by `step` + 1. */
static const char *scan_digits(const char *p, const char *end, int step, ol_csv_number *number) {
  uint64_t digits = number->digits;
  const char *start = p;
  for (; p < end && is_digit(*p) && digits < 1000000000000000000U; p++)
    digits = digits * 10 + (uint64_t)(*p - '0');
  number->digits = digits;
  number->exponent += step * (p - start);
  for (; p < end && is_digit(*p); p++) {
    number->rounded = true;
    number->exponent += step + 1;
  }
  return p;
}

/* Reads what follows the `e`. */
static bool scan_exponent(const char *p, const char *end, int64_t *exponent) {
  bool negative = p < end && *p == '-';
  p += p < end && (*p == '-' || *p == '+');
  int64_t size = 0;
  const char *start = p;
  for (; p < end && is_digit(*p) && size < MAX_EXPONENT; p++)
    size = size * 10 + (*p - '0');
  *exponent += negative ? -size : size;
  return p == end && p > start;
}

ol_csv_number ol_csv_scan_number(const char *text, size_t length, char mark) {
  const ol_csv_number none = {.shape = OL_CSV_NO_NUMBER};
  const char *end = text + length;
  ol_csv_number number = {.negative = length > 0 && *text == '-'};
  const char *start = text + number.negative;
  const char *p = scan_digits(start, end, 0, &number);
  number.padded = p - start > 1 && *start == '0';
  if (p == end) {
    bool fits = !number.rounded && number.digits <= (uint64_t)INT64_MAX + number.negative;
    number.shape = fits ? OL_CSV_WHOLE : OL_CSV_HUGE;
    return p > start ? number : none;
  }
  if (mark != 0 && *p == mark) {
    start = p + 1;
    p = scan_digits(start, end, -1, &number);
  }
  number.shape = OL_CSV_FRACTION;
  bool ends = p == end || ((*p == 'e' || *p == 'E') && scan_exponent(p + 1, end, &number.exponent));
  return p > start && ends ? number : none;
}

/* strtod takes its point from the locale, so it gets digits and an exponent alone. */
static bool float_from_library(const char *text, size_t length, double *real) {
  char plain[MAX_FLOAT_TEXT + 32];
  if (length > MAX_FLOAT_TEXT)
    return false;
  const char *end = text + length;
  size_t used = 0;
  int64_t exponent = 0;
  bool fraction = false;
  for (text += *text == '-'; text < end && *text != 'e' && *text != 'E'; text++) {
    if (is_digit(*text)) {
      plain[used++] = *text;
      exponent -= fraction;
    } else {
      fraction = true;
    }
  }
  if (text < end)
    scan_exponent(text + 1, end, &exponent);
  (void)snprintf(plain + used, sizeof plain - used, "e%lld", (long long)exponent);
  *real = strtod(plain, NULL);
  return isfinite(*real) && *real != 0;
}

static const double powers_of_ten[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                       1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                       1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

/* Rounds just once, where the digits and the power of ten are both exact. */
static bool float_from_digits(uint64_t digits, int64_t exponent, double *real) {
  if (digits == 0) {
    *real = 0;
    return true;
  }
  if (digits <= 1ULL << 53U && exponent >= -22 && exponent <= 22) {
    double power = powers_of_ten[exponent < 0 ? -exponent : exponent];
    *real = exponent < 0 ? (double)digits / power : (double)digits * power;
    return true;
  }
#ifdef __SIZEOF_INT128__
  if (exponent >= -19 && exponent <= 0) {
    /* A quotient of 63 bits or more, whose last bit says whether anything remains. */
    uint64_t power = (uint64_t)powers_of_ten[-exponent];
    int shift = 63 + __builtin_clzll(digits) - __builtin_clzll(power);
    __uint128_t scaled = (__uint128_t)digits << (unsigned)shift;
    uint64_t quotient = (uint64_t)(scaled / power);
    *real = ldexp((double)(quotient | ((__uint128_t)quotient * power != scaled)), -shift);
    return true;
  }
#endif
  return false;
}

bool ol_csv_float(const ol_csv_number *number, const char *text, size_t length, double *real) {
  bool exact = !number->rounded && float_from_digits(number->digits, number->exponent, real);
  if (!exact && !float_from_library(text, length, real))
    return false;
  *real = number->negative ? -*real : *real;
  return true;
}

/* The length of a point, a comma or a no-break space at the start of the text, or 0. */
static size_t mark_length(const char *text, size_t length) {
  static const char *const marks[] = {".", ",", "\xC2\xA0", "\xE2\x80\xAF"};
  for (size_t i = 0; i < sizeof marks / sizeof *marks; i++)
    if (strlen(marks[i]) <= length && memcmp(text, marks[i], strlen(marks[i])) == 0)
      return strlen(marks[i]);
  return 0;
}

bool ol_csv_may_be_grouped(const char *text, size_t length) {
  size_t marks = 0;
  size_t run = 0;
  for (size_t i = length > 0 && *text == '-'; i < length; i++) {
    if (is_digit(text[i])) {
      run++;
    } else if (mark_length(text + i, length - i) > 0 && (marks == 0 || run == 3)) {
      i += mark_length(text + i, length - i) - 1;
      marks++;
      run = 0;
    } else {
      return ol_csv_scan_number(text, length, '.').shape != OL_CSV_NO_NUMBER ||
             ol_csv_scan_number(text, length, ',').shape != OL_CSV_NO_NUMBER;
    }
  }
  return marks > 0 && run > 0;
}
