/* Numbers as data files spell them, whatever the locale. */
#ifndef OL_CSV_NUMBER_H
#define OL_CSV_NUMBER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

typedef enum ol_csv_shape {
  OL_CSV_NO_NUMBER,
  OL_CSV_WHOLE, /* fits int64_t */
  OL_CSV_HUGE,  /* any other integer */
  OL_CSV_FRACTION,
} ol_csv_shape;

typedef struct ol_csv_number {
  ol_csv_shape shape;
  bool padded; /* it has a leading zero that adds nothing */
  bool negative;
  uint64_t digits; /* the value is digits * 10^exponent, unless `rounded` */
  int64_t exponent;
  bool rounded; /* it has more digits than fit */
} ol_csv_number;

/* Reads all of the text as `-12.5e3`, with `mark` for the point; if `mark` is 0 there is none. */
ol_csv_number ol_csv_scan_number(const char *text, size_t length, char mark);

/* The value of a number of shape OL_CSV_WHOLE. */
static inline int64_t ol_csv_integer(const ol_csv_number *number) {
  return (int64_t)(number->negative ? 0 - number->digits : number->digits);
}

/* The nearest float. False if that is infinite or has lost the number to underflow, or if the text,
 * which the number came from, is absurdly long. */
bool ol_csv_float(const ol_csv_number *number, const char *text, size_t length, double *real);

/* Whether the text may be a number under some choice of decimal mark and thousands mark. */
bool ol_csv_may_be_grouped(const char *text, size_t length);

/* Eight bytes, the first in the lowest place. */
static inline uint64_t ol_csv_load(const char *text) {
  uint64_t word;
  memcpy(&word, text, sizeof word);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
  word = __builtin_bswap64(word);
#endif
  return word;
}

/* Reads one to eight digits without a leading zero, all at once. It loads eight bytes. */
static inline bool ol_csv_small_natural(const char *text, size_t length, uint32_t *natural) {
  if (length - 1 >= 8)
    return false;
  uint64_t bytes = ol_csv_load(text) ^ 0x3030303030303030U;
  uint64_t digits = bytes << (64 - 8 * length);
  uint64_t stray = ((digits + 0x7676767676767676U) | digits) & 0x8080808080808080U;
  digits = ((digits * (10 * 256 + 1)) >> 8U) & 0x00FF00FF00FF00FFU;
  digits = ((digits * (100 * 65536 + 1)) >> 16U) & 0x0000FFFF0000FFFFU;
  *natural = (uint32_t)((digits * (10000ULL * 4294967296U + 1)) >> 32U);
  return (stray | (uint64_t)(((bytes & 0xFFU) == 0) & (length > 1))) == 0;
}

#endif
