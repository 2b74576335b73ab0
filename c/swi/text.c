#include "swi/text.h"

#include "text/plain.h"

/* What goes to a line-buffered stream starts character by character, for this many bytes: an HTTP
 * reply chooses its encoding only when it has seen the last line of its header. */
enum { HEADER_BYTES = 1024 };

ol_status ol_swi_append_written(ol_buffer *buffer, ol_value value) {
  char room[OL_NUMBER_ROOM];
  if (ol_is_plain(value))
    return ol_buffer_append(buffer, ol_plain_text(value, room));
  fid_t frame = PL_open_foreign_frame();
  if (!frame)
    return OL_RAISED;
  term_t term = PL_new_term_ref();
  ol_status status = OL_RAISED;
  char *bytes = NULL;
  size_t length = 0;
  PL_STRINGS_MARK();
  if (term && ol_swi_put_value(term, value) &&
      PL_get_nchars(term, &length, &bytes, CVT_WRITE | CVT_EXCEPTION | REP_UTF8))
    status = ol_buffer_append(buffer, (ol_text){bytes, length});
  PL_STRINGS_RELEASE();
  if (status == OL_RAISED)
    PL_close_foreign_frame(frame);
  else
    PL_discard_foreign_frame(frame);
  return status;
}

static bool is_continuation(char byte) {
  return ((unsigned char)byte & 0xC0U) == 0x80U;
}

/* Takes one character from the front of `text`. */
static int take_character(ol_text *text) {
  unsigned code = (unsigned char)text->bytes[0];
  size_t length = 1;
  if (code >= 0xC0U) {
    code &= code >= 0xF0U ? 0x07U : 0x1FU;
    for (; length < text->length && is_continuation(text->bytes[length]); length++)
      code = code << 6U | ((unsigned char)text->bytes[length] & 0x3FU);
  }
  *text = (ol_text){text->bytes + length, text->length - length};
  return (int)code;
}

static void advance_position(IOPOS *position, const char *bytes, size_t length) {
  unsigned lines = 0;
  unsigned continuations = 0;
  for (size_t i = 0; i < length; i++) {
    lines += bytes[i] == '\n';
    continuations += is_continuation(bytes[i]);
  }
  position->byteno += (int64_t)length;
  position->charno += (int64_t)(length - continuations);
  position->lineno = (int)((unsigned)position->lineno + lines);
  size_t line = length;
  while (line > 0 && bytes[line - 1] != '\n' && bytes[line - 1] != '\r')
    line--;
  unsigned column = line > 0 ? 0 : (unsigned)position->linepos;
  for (; line < length; line++)
    column = bytes[line] == '\t' ? (column | 7U) + 1 : column + !is_continuation(bytes[line]);
  position->linepos = (int)column;
}

/* Copies as many characters as fit straight into the stream's buffer, and leaves at least one. */
static void fill_buffer(IOSTREAM *stream, ol_text *text, bool across_lines) {
  if (stream->encoding != ENC_UTF8 || stream->tee || (stream->flags & SIO_NBUF) ||
      stream->bufp >= stream->limitp)
    return;
  size_t length = OL_MIN(text->length - 1, (size_t)(stream->limitp - stream->bufp));
  const char *line_end = across_lines ? NULL : memchr(text->bytes, '\n', length);
  if (line_end)
    length = (size_t)(line_end - text->bytes);
  while (length > 0 && is_continuation(text->bytes[length]))
    length--;
  memcpy(stream->bufp, text->bytes, length);
  stream->bufp += length;
  if (stream->position)
    advance_position(stream->position, text->bytes, length);
  *text = (ol_text){text->bytes + length, text->length - length};
}

ol_status ol_swi_put_text(IOSTREAM *stream, ol_text text) {
  const char *start = text.bytes;
  bool plain_line_ends = false; /* the stream has been seen to write one as one byte */
  while (text.length > 0) {
    if (!(stream->flags & SIO_LBUF) || text.bytes - start >= HEADER_BYTES)
      fill_buffer(stream, &text, plain_line_ends);
    int64_t before = stream->position ? stream->position->byteno : 0;
    int character = take_character(&text);
    if (Sputcode(character, stream) < 0)
      return OL_RAISED;
    if (character == '\n' && stream->position)
      plain_line_ends = stream->position->byteno == before + 1;
  }
  return OL_OK;
}
