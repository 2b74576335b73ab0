/* Comparing numbers of any kinds by their exact values. */
#ifndef OL_ORDER_NUMBER_H
#define OL_ORDER_NUMBER_H

#include "value/value.h"

#define OL_COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

/* Below, at or above 0. NaN lies below all other numbers, and 1 ties with 1.0. */
int ol_compare_exactly(ol_value a, ol_value b);

#endif
