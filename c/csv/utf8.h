/* Telling UTF-8 from other bytes. */
#ifndef OL_CSV_UTF8_H
#define OL_CSV_UTF8_H

#include <stddef.h>

/* The place of the first byte that is not part of a character, or `length`. */
size_t ol_csv_first_invalid(const char *text, size_t length);

/* The place of the first character of two or more bytes, or `length`. */
size_t ol_csv_first_multibyte(const char *text, size_t length);

#endif
