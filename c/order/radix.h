/* Radix sort of 64-bit items by their upper bits, from `low_bit` up. Items that agree there end in
 * no particular order. `scratch` has room for as many items. */
#ifndef OL_ORDER_RADIX_H
#define OL_ORDER_RADIX_H

#include "base/parallel.h"

#include <stdint.h>

/* On the calling thread, for as many items as fit its cache. */
void ol_radix_sort_few(uint64_t *items, uint64_t *scratch, size_t count, unsigned low_bit);

ol_status ol_radix_sort(ol_context *context, uint64_t *items, uint64_t *scratch, size_t count,
                        unsigned low_bit);

#endif
