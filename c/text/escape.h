/* Filters: text written so that another language reads it as text. */
#ifndef OL_TEXT_ESCAPE_H
#define OL_TEXT_ESCAPE_H

#include "text/buffer.h"

typedef enum ol_filter {
  OL_FILTER_RAW,
  OL_FILTER_HTML,
  OL_FILTER_URL,
  OL_FILTER_LATEX,
  /* The rest give a whole literal, with its quotes. */
  OL_FILTER_JSON,
  OL_FILTER_SCRIPT_JSON, /* JSON without `<`, so that it may stand in an HTML script element */
  OL_FILTER_CSV,
  OL_FILTER_SQL,
  OL_FILTER_SHELL,
} ol_filter;

ol_status ol_append_escaped(ol_buffer *buffer, ol_filter filter, ol_text text);

#endif
