/* Values: every ground term is one 32-bit word, and equal terms are the same word.
 *
 * A word below OL_FIRST_INTERNED is the integer `word - OL_INLINE_BIAS`, so such words are in
 * numeric order. Any other word numbers a cell of the process-wide table. Those numbers depend on
 * the timing of threads: no output may depend on them.
 *
 * Making and reading values is thread-safe. A cell never moves or changes. */
#ifndef OL_VALUE_VALUE_H
#define OL_VALUE_VALUE_H

#include "base/status.h"

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef uint32_t ol_value;

#define OL_INLINE_BIAS 0x40000000U
#define OL_FIRST_INTERNED 0xC0000000U
#define OL_NO_VALUE 0xFFFFFFFFU /* never a value */

typedef enum ol_kind {
  OL_UNUSED,
  OL_INTEGER,  /* fits int64_t */
  OL_FLOAT,    /* told apart by their bits: 0.0 is not -0.0 */
  OL_BIG,      /* an integer outside int64_t; `text` is decimal: -123 */
  OL_RATIONAL, /* `text` is decimal, in lowest terms: -1r3 */
  OL_STRING,   /* `text` is UTF-8 and may hold NUL; one more NUL ends it */
  OL_NIL,      /* the empty list; `text` is [] */
  OL_BLOB,     /* an object of the host, such as a stream; `integer` is its handle */
  OL_ATOM,     /* `text` as for a string */
  OL_COMPOUND, /* `parts` is the name and then `length` arguments; a list cell is named [|] */
} ol_kind;

typedef struct ol_cell {
  union {
    int64_t integer;
    double real;
    const char *text;
    const ol_value *parts;
  };
  _Atomic uintptr_t host; /* the host's handle for an atom, once it has asked for one */
  uint32_t length;        /* bytes of text, or the arity */
  uint8_t kind;
  bool marked; /* during a sweep */
} ol_cell;

enum { OL_PAGE_BITS = 14 };
extern ol_cell *ol_value_pages[];

static inline bool ol_is_inline(ol_value value) {
  return value < OL_FIRST_INTERNED;
}

static inline bool ol_fits_inline(int64_t integer) {
  return (uint64_t)integer + OL_INLINE_BIAS < OL_FIRST_INTERNED;
}

/* The word of an integer that fits inline. */
static inline ol_value ol_inline(int64_t integer) {
  return (ol_value)integer + OL_INLINE_BIAS;
}

/* The cell of a value that is not inline. */
static inline ol_cell *ol_cell_of(ol_value value) {
  uint32_t number = value - OL_FIRST_INTERNED;
  return &ol_value_pages[number >> OL_PAGE_BITS][number & ((1U << OL_PAGE_BITS) - 1)];
}

static inline ol_kind ol_kind_of(ol_value value) {
  return ol_is_inline(value) ? OL_INTEGER : (ol_kind)ol_cell_of(value)->kind;
}

static inline bool ol_is_number(ol_value value) {
  return ol_kind_of(value) <= OL_RATIONAL;
}

/* The number in a value of kind OL_INTEGER. */
static inline int64_t ol_integer_of(ol_value value) {
  return ol_is_inline(value) ? (int64_t)value - OL_INLINE_BIAS : ol_cell_of(value)->integer;
}

/* A term to look up. `content` is its text or its parts, or NULL if `bits` is all there is. */
typedef struct ol_term {
  ol_kind kind;
  size_t length;
  const void *content;
  int64_t bits;
} ol_term;

/* For an integer that does not fit inline, a blob's handle, or the bits of a float. */
static inline ol_term ol_word_term(ol_kind kind, int64_t bits) {
  return (ol_term){.kind = kind, .bits = bits};
}

static inline ol_term ol_float_term(double real) {
  union {
    double real;
    int64_t bits;
  } word = {real};
  return ol_word_term(OL_FLOAT, word.bits);
}

/* For the kinds that have `text`. */
static inline ol_term ol_text_term(ol_kind kind, const char *text, size_t length) {
  return (ol_term){.kind = kind, .length = length, .content = length ? text : ""};
}

/* `parts` is the name and then `arity` arguments. */
static inline ol_term ol_compound_term(const ol_value *parts, size_t arity) {
  return (ol_term){.kind = OL_COMPOUND, .length = arity, .content = parts};
}

/* The value of a term, whose content is copied if it is new. */
ol_status ol_make(ol_term term, ol_value *value);

/* Likewise for many, whose cache misses then overlap. */
ol_status ol_make_all(const ol_term *terms, size_t count, ol_value *values);

/* Adds nothing: OL_NO_VALUE if no relation can hold the term. */
ol_value ol_find(ol_term term);

static inline ol_status ol_make_integer(int64_t integer, ol_value *value) {
  *value = ol_inline(integer);
  return ol_fits_inline(integer) ? OL_OK : ol_make(ol_word_term(OL_INTEGER, integer), value);
}

static inline ol_status ol_make_float(double real, ol_value *value) {
  return ol_make(ol_float_term(real), value);
}

static inline ol_status ol_make_text(ol_kind kind, const char *text, size_t length,
                                     ol_value *value) {
  return ol_make(ol_text_term(kind, text, length), value);
}

static inline ol_status ol_make_compound(const ol_value *parts, size_t arity, ol_value *value) {
  return ol_make(ol_compound_term(parts, arity), value);
}

/* Every value so far is below this word. */
ol_value ol_value_end(void);

#endif
