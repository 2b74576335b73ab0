/* Every byte of the core comes from here, so that one counter bounds a run and one switch fails
 * the Nth allocation. All functions are thread-safe. Blocks are aligned to 16 bytes. */
#ifndef OL_BASE_MEMORY_H
#define OL_BASE_MEMORY_H

#include "base/status.h"

#include <stdbool.h>
#include <stddef.h>

/* Room for `count` items of `size` bytes, or NULL. A count of 0 gives a block too. */
void *ol_alloc(size_t count, size_t size);
void *ol_alloc_zeroed(size_t count, size_t size);
/* Like realloc: on NULL, `block` is untouched. */
void *ol_resize(void *block, size_t count, size_t size);
/* Grows a block that is not shared from `count` items to `grown`, and zeroes the new ones without
 * touching more memory than it must. */
void *ol_grow_zeroed(void *block, size_t count, size_t grown, size_t size);
void ol_free(void *block);

/* Gives a block one more owner. It lives until each has freed it, or resized it into a copy. */
void ol_share(void *block);

/* Grows the array `*(T **)array` of `*capacity` items, by doubling, to hold `needed` items. */
ol_status ol_reserve(void *array, size_t *capacity, size_t needed, size_t size);

size_t ol_memory_used(void);
void ol_memory_set_limit(size_t bytes);
/* Whether more than half of the limit is in use. */
bool ol_memory_is_scarce(void);
/* Whether the limit, not the system, refused an allocation since the last call. */
bool ol_memory_limit_was_hit(void);

/* For tests: makes the `nth` allocation from now fail (0: none). Returns how many allocations
 * were still to go under the previous setting. */
size_t ol_memory_fail_at(size_t nth);

#endif
