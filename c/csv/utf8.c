#include "csv/utf8.h"

#include "csv/number.h"

static size_t skip_ascii(const char *text, size_t at, size_t length) {
  for (; at + 32 <= length; at += 32) {
    uint64_t bytes = 0;
    for (size_t i = 0; i < 32; i += 8)
      bytes |= ol_csv_load(text + at + i);
    if (bytes & 0x8080808080808080U)
      break;
  }
  while (at < length && (unsigned char)text[at] < 0x80)
    at++;
  return at;
}

/* The length of the character that starts with a byte above 0x7F, or 0. Overlong forms, surrogates
 * and what lies beyond Unicode are no characters. */
static size_t multibyte_length(const char *text, size_t available) {
  static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
  uint32_t lead = (unsigned char)*text;
  size_t length = 2U + (lead >= 0xE0) + (lead >= 0xF0);
  if (lead < 0xC0 || lead > 0xF4 || length > available)
    return 0;
  uint32_t code = lead & (0x7FU >> length);
  for (size_t i = 1; i < length; i++) {
    uint32_t next = (unsigned char)text[i];
    if ((next & 0xC0U) != 0x80)
      return 0;
    code = code << 6U | (next & 0x3FU);
  }
  return code >= least[length] && code <= 0x10FFFF && (code >> 11U) != 0x1B ? length : 0;
}

size_t ol_csv_first_invalid(const char *text, size_t length) {
  size_t at = skip_ascii(text, 0, length);
  while (at < length) {
    size_t step = multibyte_length(text + at, length - at);
    if (step == 0)
      break;
    at = skip_ascii(text, at + step, length);
  }
  return at;
}

size_t ol_csv_first_multibyte(const char *text, size_t length) {
  size_t at = skip_ascii(text, 0, length);
  while (at < length && multibyte_length(text + at, length - at) == 0)
    at = skip_ascii(text, at + 1, length);
  return at;
}
