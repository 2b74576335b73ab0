#include "swi/source.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

static ol_status read_descriptor(void *self, uint64_t offset, char *buffer, size_t size,
                                 size_t *got) {
  ol_swi_source *source = self;
  for (*got = 0; *got < size;) {
    off_t place = (off_t)((uint64_t)source->start + offset + *got);
    ssize_t count = pread(source->descriptor, buffer + *got, size - *got, place);
    if (count == 0)
      break;
    if (count < 0 && errno != EINTR) {
      source->error = errno;
      return OL_RAISED;
    }
    *got += (size_t)OL_MAX(count, 0);
  }
  return OL_OK;
}

static ol_status stream_status(const ol_swi_source *source) {
  return Sferror(source->stream) ? OL_RAISED : OL_OK;
}

/* Sfread goes byte by byte on a stream that keeps its position. */
static ol_status read_bytes(void *self, uint64_t offset, char *buffer, size_t size, size_t *got) {
  (void)offset;
  const ol_swi_source *source = self;
  for (*got = 0; *got < size;) {
    ssize_t count =
        Sread_pending(source->stream, buffer + *got, size - *got, SIO_RP_BLOCK | SIO_RP_NOPOS);
    if (count <= 0)
      break;
    *got += (size_t)count;
  }
  return stream_status(source);
}

/* Windows-1252 is Latin-1 but for these, from 0x80 on. Its five gaps keep their codes. */
static const uint16_t windows_codes[] = {
    0x20AC, 0x81,   0x201A, 0x192,  0x201E, 0x2026, 0x2020, 0x2021, 0x2C6,  0x2030, 0x160,
    0x2039, 0x152,  0x8D,   0x17D,  0x8F,   0x90,   0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
    0x2013, 0x2014, 0x2DC,  0x2122, 0x161,  0x203A, 0x153,  0x9D,   0x17E,  0x178};

static void hold_character(ol_swi_source *source, uint32_t code) {
  static const uint32_t leads[] = {0, 0xC0, 0xE0, 0xF0};
  if (source->is_windows && code - 0x80 < OL_COUNT(windows_codes))
    code = windows_codes[code - 0x80];
  size_t tail = 0U + (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
  for (size_t i = 0; i < tail; i++, code >>= 6U)
    source->held[i] = (char)(0x80U | (code & 0x3FU));
  source->held[tail] = (char)(leads[tail] | code);
  source->held_count = tail + 1;
}

static ol_status read_characters(void *self, uint64_t offset, char *buffer, size_t size,
                                 size_t *got) {
  (void)offset;
  ol_swi_source *source = self;
  for (*got = 0; *got < size; buffer[(*got)++] = source->held[--source->held_count]) {
    if (source->held_count == 0) {
      int code = Sgetcode(source->stream);
      if (code < 0)
        break;
      hold_character(source, (uint32_t)code);
    }
  }
  return stream_status(source);
}

bool ol_swi_open_source(term_t input, ol_swi_source *source) {
  term_t argument = PL_new_term_ref();
  char *access = NULL;
  *source = (ol_swi_source){.source = {.read = read_characters, .self = source}};
  if (!argument || !PL_get_arg(2, input, argument) || !PL_get_atom_chars(argument, &access))
    return PL_type_error("input", input);
  if (!PL_get_arg(1, input, argument) || !PL_get_stream(argument, &source->stream, SIO_INPUT))
    return false;
  source->is_windows = strcmp(access, "windows_1252") == 0;
  if (strcmp(access, "bytes") == 0)
    source->source.read = read_bytes;
  if (strcmp(access, "file") == 0) {
    source->source = (ol_csv_source){read_descriptor, source, true};
    source->descriptor = Sfileno(source->stream);
    source->start = Stell64(source->stream);
  }
  return true;
}

bool ol_swi_close_source(ol_swi_source *source) {
  if (source->error != 0) {
    errno = source->error;
    Sseterr(source->stream, SIO_FERR, NULL);
  }
  return PL_release_stream(source->stream);
}
