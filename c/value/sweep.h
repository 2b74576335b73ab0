/* Collecting the values that nothing refers to. From the first mark to ol_sweep_end, no other
 * thread may make a value or hold one that is not marked. */
#ifndef OL_VALUE_SWEEP_H
#define OL_VALUE_SWEEP_H

#include "value/value.h"

/* About how many values were made since the last sweep. */
size_t ol_values_since_sweep(void);

/* Marks the values, and all that they are made of, as in use. */
ol_status ol_sweep_mark(const ol_value *values, size_t count);

/* Frees each unmarked value, after giving its cell to `release`, and forgets the marks. With no
 * `release`, as after a failed marking, it frees nothing. */
void ol_sweep_end(void (*release)(const ol_cell *cell));

#endif
