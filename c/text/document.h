/* A document: patterns that insert each other, and the walk that yields their pieces in order. */
#ifndef OL_TEXT_DOCUMENT_H
#define OL_TEXT_DOCUMENT_H

#include "base/parallel.h"
#include "base/words.h"
#include "store/rows.h"
#include "text/escape.h"

typedef enum ol_action {
  OL_SHOW,     /* yields the operand */
  OL_ARGUMENT, /* passes the operand to the next insertion */
  OL_INSERT,   /* yields the pieces of the pattern whose number is the operand */
  OL_END,      /* of a clause */
} ol_action;

typedef struct ol_directive {
  ol_action action;
  ol_filter filter;
  bool is_column; /* the operand is a column of the instance, and not a constant */
  uint32_t operand;
} ol_directive;

typedef enum ol_pattern_kind {
  OL_ONE_CLAUSE,
  OL_MANY_CLAUSES, /* the column after the arguments tells where an instance's code starts */
  OL_PASSING,      /* it has no rows: whatever arguments it is given are its one instance */
} ol_pattern_kind;

typedef struct ol_pattern {
  ol_pattern_kind kind;
  uint32_t arity;
  /* The instances start with the arguments, by whose words they are sorted; then in their order. */
  ol_rows instances;
  ol_directive *code;
} ol_pattern;

typedef ol_status (*ol_piece_sink)(void *argument, ol_value piece, ol_filter filter);

/* Gives the pieces of pattern 0 for `arguments` to `sink`, or with no sink just looks for a cycle.
 * On a cycle the result is OL_BAD_INPUT, and `cycle` has the number and then the arguments of each
 * pattern on it. */
ol_status ol_walk(ol_context *context, const ol_pattern *patterns, const ol_value *arguments,
                  ol_piece_sink sink, void *sink_argument, ol_words *cycle);

#endif
