/* The two orders on values. Both return below, at or above 0, allocate nothing that can fail, and
 * use no recursion. */
#ifndef OL_ORDER_COMPARE_H
#define OL_ORDER_COMPARE_H

#include "value/value.h"

/* Prolog's standard order of terms: 0 only for the same value. */
int ol_compare_standard(ol_value a, ol_value b);

typedef enum ol_key_class { OL_KEY_NUMBER, OL_KEY_TEXT, OL_KEY_OTHER } ol_key_class;

ol_key_class ol_key_class_of(ol_value value);

/* Key order: numbers by exact value, then text by code point, then the rest in standard order. */
int ol_compare_key(ol_value a, ol_value b);

#endif
