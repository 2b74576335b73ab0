/* Values as Prolog's write/1 gives them. */
#ifndef OL_TEXT_PLAIN_H
#define OL_TEXT_PLAIN_H

#include "text/buffer.h"
#include "value/value.h"

enum { OL_NUMBER_ROOM = 32 };

/* Only the host can write compounds and blobs. */
static inline bool ol_is_plain(ol_value value) {
  return ol_kind_of(value) != OL_COMPOUND && ol_kind_of(value) != OL_BLOB;
}

/* Whether the text of a value is a number in JSON, SQL and CSV: an integer or a finite float. */
bool ol_is_decimal(ol_value value);

/* The text of a plain value. It lies in the value's cell, or in `room`. */
ol_text ol_plain_text(ol_value value, char room[OL_NUMBER_ROOM]);

#endif
