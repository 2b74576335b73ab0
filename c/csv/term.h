/* The plainest Prolog terms, which mean the same under any operators and flags: words that start
 * with a small ASCII letter, natural numbers of up to nine digits, and compounds of those. */
#ifndef OL_CSV_TERM_H
#define OL_CSV_TERM_H

#include "value/value.h"

/* OL_UNDECIDED for any other text, which is left to Prolog's reader. */
ol_status ol_csv_plain_term(const char *text, size_t length, ol_value *value);

#endif
