/* The two orders on values. Both return below, at or above 0, allocate nothing that can fail, and
 * use no recursion. */
#ifndef OL_ORDER_COMPARE_H
#define OL_ORDER_COMPARE_H

#include "value/value.h"

/* Prolog's standard order of terms: 0 only for the same value. */
int ol_compare_standard(ol_value a, ol_value b);

/* Key order: numbers by exact value, then text by code point, then the rest in standard order. */
int ol_compare_key(ol_value a, ol_value b);

#endif
