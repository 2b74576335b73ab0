/* Bytes of UTF-8 on their way out. */
#ifndef OL_TEXT_BUFFER_H
#define OL_TEXT_BUFFER_H

#include "base/memory.h"

#include <string.h>

/* Bytes that belong to someone else. */
typedef struct ol_text {
  const char *bytes;
  size_t length;
} ol_text;

/* A growing array. All zeros is an empty one. */
typedef struct ol_buffer {
  char *bytes;
  size_t length;
  size_t capacity;
} ol_buffer;

/* Room for `more` bytes at the end, or NULL. The caller adds what it writes to `length`. */
static inline char *ol_buffer_room(ol_buffer *buffer, size_t more) {
  if (buffer->length + more >= buffer->capacity &&
      ol_reserve(&buffer->bytes, &buffer->capacity, buffer->length + more + 1, 1) != OL_OK)
    return NULL;
  return buffer->bytes + buffer->length;
}

static inline ol_status ol_buffer_append(ol_buffer *buffer, ol_text text) {
  char *end = ol_buffer_room(buffer, text.length);
  if (!end)
    return OL_NO_MEMORY;
  memcpy(end, text.bytes, text.length);
  buffer->length += text.length;
  return OL_OK;
}

static inline void ol_buffer_free(ol_buffer *buffer) {
  ol_free(buffer->bytes);
  *buffer = (ol_buffer){0};
}

#endif
