#include "text/escape.h"

typedef struct language {
  char quote;
  const char *replacements[128]; /* for the ASCII characters that do not stand for themselves */
} language;

#define JSON_ESCAPES                                                                               \
  ['"'] = "\\\"", ['\\'] = "\\\\", ['\n'] = "\\n", ['\r'] = "\\r", ['\t'] = "\\t", ['\b'] = "\\b", \
  ['\f'] = "\\f"

// clang-format off
static const language LANGUAGES[] = {
    [OL_FILTER_HTML] = {0, {['&'] = "&amp;", ['<'] = "&lt;", ['>'] = "&gt;", ['"'] = "&quot;",
                            ['\''] = "&#39;"}},
    [OL_FILTER_LATEX] = {0, {['#'] = "\\#", ['$'] = "\\$", ['%'] = "\\%", ['&'] = "\\&",
                             ['_'] = "\\_", ['{'] = "\\{", ['}'] = "\\}",
                             ['~'] = "\\textasciitilde{}", ['^'] = "\\textasciicircum{}",
                             ['\\'] = "\\textbackslash{}", ['<'] = "\\textless{}",
                             ['>'] = "\\textgreater{}", ['|'] = "\\textbar{}"}},
    [OL_FILTER_JSON] = {'"', {JSON_ESCAPES}},
    [OL_FILTER_SCRIPT_JSON] = {'"', {JSON_ESCAPES, ['<'] = "\\u003C"}},
    [OL_FILTER_CSV] = {'"', {['"'] = "\"\""}},
    [OL_FILTER_SQL] = {'\'', {['\''] = "''"}},
    [OL_FILTER_SHELL] = {'\'', {['\''] = "'\\''"}},
};
// clang-format on

/* Text is escaped a slice at a time, into room for the worst case. */
enum { SLICE = 1024, LONGEST_ESCAPE = sizeof "\\textasciicircum{}" };

static char *put_string(char *out, const char *string) {
  while (*string)
    *out++ = *string++;
  return out;
}

static char *put_hex(char *out, const char *prefix, unsigned char byte) {
  out = put_string(out, prefix);
  *out++ = "0123456789ABCDEF"[byte >> 4U];
  *out++ = "0123456789ABCDEF"[byte & 15U];
  return out;
}

static bool is_unreserved(unsigned char byte) {
  return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') ||
         (byte >= '0' && byte <= '9') || byte == '-' || byte == '.' || byte == '_' || byte == '~';
}

static char *put_escaped(char *out, ol_filter filter, unsigned char byte) {
  const char *replacement = byte < 128 ? LANGUAGES[filter].replacements[byte] : NULL;
  if (replacement)
    return put_string(out, replacement);
  if (filter == OL_FILTER_URL && !is_unreserved(byte))
    return put_hex(out, "%", byte);
  if (byte < ' ' && (filter == OL_FILTER_JSON || filter == OL_FILTER_SCRIPT_JSON))
    return put_hex(out, "\\u00", byte);
  *out = (char)byte;
  return out + 1;
}

ol_status ol_append_escaped(ol_buffer *buffer, ol_filter filter, ol_text text) {
  if (filter == OL_FILTER_RAW)
    return ol_buffer_append(buffer, text);
  ol_text quote = {&LANGUAGES[filter].quote, 1};
  if (*quote.bytes)
    OL_TRY(ol_buffer_append(buffer, quote));
  for (size_t first = 0; first < text.length; first += SLICE) {
    size_t count = OL_MIN(text.length - first, (size_t)SLICE);
    char *out = ol_buffer_room(buffer, count * LONGEST_ESCAPE);
    if (!out)
      return OL_NO_MEMORY;
    for (size_t i = first; i < first + count; i++)
      out = put_escaped(out, filter, (unsigned char)text.bytes[i]);
    buffer->length = (size_t)(out - buffer->bytes);
  }
  return *quote.bytes ? ol_buffer_append(buffer, quote) : OL_OK;
}
