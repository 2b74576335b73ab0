/* Most significant digit first. A digit starts at the highest bit in which the items differ, and is
 * as wide as their number warrants. Each level of recursion uses up at least MIN_DIGIT of 64 bits.
 */
#include "order/radix.h"

#include "base/memory.h"
#include "base/tuning.h"
#include "order/ranges.h"

#include <string.h>

enum { MIN_DIGIT = 4, MAX_DIGIT = 11, MAX_BUCKETS = 1U << MAX_DIGIT, INSERTION_ITEMS = 16 };

typedef struct digit {
  unsigned shift;
  size_t buckets; /* a power of two; 1 if the items are all alike */
} digit;

static uint64_t varying_bits(const uint64_t *items, size_t count, uint64_t sample) {
  uint64_t varying = 0;
  for (size_t i = 0; i < count; i++)
    varying |= items[i] ^ sample;
  return varying;
}

static digit choose_digit(uint64_t varying, size_t wanted_buckets, unsigned low_bit) {
  unsigned left = ol_bit_length(varying >> low_bit);
  unsigned width = OL_MAX(ol_bit_length(wanted_buckets), (unsigned)MIN_DIGIT);
  width = OL_MIN(OL_MIN(width, (unsigned)MAX_DIGIT), left);
  return (digit){low_bit + left - width, (size_t)1 << width};
}

static void count_digits(const uint64_t *items, size_t count, digit by, uint32_t *counts) {
  memset(counts, 0, by.buckets * sizeof *counts);
  for (size_t i = 0; i < count; i++)
    counts[(items[i] >> by.shift) & (by.buckets - 1)]++;
}

/* `places` holds where each bucket starts, and then where it ends. */
static void scatter(const uint64_t *from, uint64_t *to, size_t count, digit by, uint32_t *places) {
  for (size_t i = 0; i < count; i++)
    to[places[(from[i] >> by.shift) & (by.buckets - 1)]++] = from[i];
}

static void insertion_sort(uint64_t *items, size_t count, unsigned low_bit) {
  uint64_t low_mask = ((uint64_t)1 << low_bit) - 1;
  for (size_t i = 1; i < count; i++) {
    uint64_t item = items[i];
    size_t place = i;
    for (; place > 0 && items[place - 1] > (item | low_mask); place--)
      items[place] = items[place - 1];
    items[place] = item;
  }
}

/* Moves the items to `to`, each within INSERTION_ITEMS of its place. */
// NOLINTNEXTLINE(misc-no-recursion)
static void distribute(uint64_t *from, uint64_t *to, size_t count, unsigned low_bit) {
  digit by = {0, 1};
  if (count > INSERTION_ITEMS)
    by = choose_digit(varying_bits(from, count, from[0]), count, low_bit);
  if (by.buckets == 1) {
    memcpy(to, from, count * sizeof *to);
    return;
  }
  uint32_t places[MAX_BUCKETS];
  count_digits(from, count, by, places);
  uint32_t largest = 0;
  for (uint32_t bucket = 0, place = 0; bucket < by.buckets; bucket++) {
    uint32_t size = places[bucket];
    largest = OL_MAX(largest, size);
    places[bucket] = place;
    place += size;
  }
  scatter(from, to, count, by, places);
  if (largest <= INSERTION_ITEMS || by.shift == low_bit)
    return;
  for (size_t bucket = 0, first = 0; bucket < by.buckets; first = places[bucket++]) {
    size_t size = places[bucket] - first;
    if (size > INSERTION_ITEMS) {
      memcpy(from, to + first, size * sizeof *to);
      distribute(from, to + first, size, low_bit);
    }
  }
}

void ol_radix_sort_few(uint64_t *items, uint64_t *scratch, size_t count, unsigned low_bit) {
  if (count > INSERTION_ITEMS) {
    memcpy(scratch, items, count * sizeof *items);
    distribute(scratch, items, count, low_bit);
  }
  insertion_sort(items, count, low_bit);
}

/* One parallel pass, from `items` into buckets in `scratch`, and back. */
typedef struct pass {
  uint64_t *items;
  uint64_t *scratch;
  size_t count;
  unsigned low_bit;
  _Atomic uint64_t varying;
  digit by;
  uint32_t *places;     /* a row of buckets for each range of the items */
  const uint32_t *ends; /* the last of those rows: after scattering, where each bucket ends */
} pass;

static void find_varying(void *argument, ol_range range) {
  pass *p = argument;
  atomic_fetch_or(&p->varying,
                  varying_bits(p->items + range.first, range.end - range.first, p->items[0]));
}

static void count_range(void *argument, ol_range range) {
  const pass *p = argument;
  count_digits(p->items + range.first, range.end - range.first, p->by,
               p->places + range.number * p->by.buckets);
}

static void scatter_range(void *argument, ol_range range) {
  const pass *p = argument;
  scatter(p->items + range.first, p->scratch, range.end - range.first, p->by,
          p->places + range.number * p->by.buckets);
}

static void place_buckets(pass *p, size_t ranges) {
  uint32_t place = 0;
  for (size_t bucket = 0; bucket < p->by.buckets; bucket++)
    for (size_t range = 0; range < ranges; range++) {
      uint32_t size = p->places[range * p->by.buckets + bucket];
      p->places[range * p->by.buckets + bucket] = place;
      place += size;
    }
  p->ends = p->places + (ranges - 1) * p->by.buckets;
}

static size_t bucket_start(const pass *p, size_t bucket) {
  return bucket == 0 ? 0 : p->ends[bucket - 1];
}

/* Brings a bucket back, and sorts it on the way unless it needs a pass of its own. */
static ol_status return_bucket(void *argument, size_t bucket, unsigned worker) {
  (void)worker;
  const pass *p = argument;
  size_t first = bucket_start(p, bucket);
  size_t size = p->ends[bucket] - first;
  if (size > ol_tuning.sort_rows) {
    memcpy(p->items + first, p->scratch + first, size * sizeof *p->items);
  } else {
    distribute(p->scratch + first, p->items + first, size, p->low_bit);
    insertion_sort(p->items + first, size, p->low_bit);
  }
  return OL_OK;
}

// NOLINTNEXTLINE(misc-no-recursion)
static ol_status run_pass(ol_context *context, pass *p) {
  OL_TRY(ol_for_ranges(context, p->count, count_range, p));
  place_buckets(p, ol_range_count(p->count));
  OL_TRY(ol_for_ranges(context, p->count, scatter_range, p));
  OL_TRY(ol_parallel(context, p->by.buckets, return_bucket, p));
  for (size_t bucket = 0; bucket < p->by.buckets; bucket++) {
    size_t first = bucket_start(p, bucket);
    size_t size = p->ends[bucket] - first;
    if (size > ol_tuning.sort_rows)
      OL_TRY(ol_radix_sort(context, p->items + first, p->scratch + first, size, p->low_bit));
  }
  return OL_OK;
}

// NOLINTNEXTLINE(misc-no-recursion)
ol_status ol_radix_sort(ol_context *context, uint64_t *items, uint64_t *scratch, size_t count,
                        unsigned low_bit) {
  if (count <= OL_MAX(ol_tuning.sort_rows, 1U)) {
    ol_radix_sort_few(items, scratch, count, low_bit);
    return OL_OK;
  }
  pass p = {.items = items, .scratch = scratch, .count = count, .low_bit = low_bit};
  OL_TRY(ol_for_ranges(context, count, find_varying, &p));
  p.by = choose_digit(p.varying, count / MAX_BUCKETS, low_bit);
  if (p.by.buckets == 1)
    return OL_OK;
  p.places = ol_alloc(ol_range_count(count) * p.by.buckets, sizeof *p.places);
  ol_status status = p.places ? run_pass(context, &p) : OL_NO_MEMORY;
  ol_free(p.places);
  return status;
}
