/* The first step of a partial sort: finding the rows that may be among the first of their group. */
#ifndef OL_ORDER_SELECT_H
#define OL_ORDER_SELECT_H

#include "order/sequence.h"

/* Whether selecting `wanted` rows in each of 2^`group_bits` groups beats sorting all `rows`. */
bool ol_selection_pays(const ol_context *context, size_t rows, unsigned group_bits, size_t wanted);

/* Starts a sequence of the rows that fewer than `wanted` rows of their group precede in the bits
 * `key_mask` of the window, whose top `group_bits` are the group. A few more may come along, each
 * with all that precede it. Free the sequence also on failure. */
ol_status ol_select(ol_context *context, const ol_window *window, uint64_t key_mask, size_t rows,
                    unsigned group_bits, size_t wanted, ol_sequence *sequence);

#endif
