#include "eval/sum.h"

#include "value/arith.h"

#include <math.h>

/* No sum of 2^63 floats below this overflows. */
#define MODERATE 0x1p950

__extension__ typedef __int128 wide;

typedef struct ol_sum_rest {
  wide integer;
  bool inexact;     /* some term is a float */
  ol_words others;  /* big integers, rationals and extreme floats, for the host to add */
  double *partials; /* in rising magnitude */
  size_t count, capacity;
} rest;

static ol_status need_rest(ol_sum *sum) {
  if (!sum->rest)
    sum->rest = ol_alloc_zeroed(1, sizeof *sum->rest);
  return sum->rest ? OL_OK : OL_NO_MEMORY;
}

void ol_sum_free(ol_sum *sum) {
  if (!sum->rest)
    return;
  ol_words_free(&sum->rest->others);
  ol_free(sum->rest->partials);
  ol_free(sum->rest);
  sum->rest = NULL;
}

static ol_status add_float(rest *sum, double term) {
  if (sum->count == sum->capacity)
    OL_TRY(ol_reserve(&sum->partials, &sum->capacity, sum->count + 1, sizeof(double)));
  size_t kept = 0;
  for (size_t i = 0; i < sum->count; i++) {
    double partial = sum->partials[i];
    double rounded = term + partial;
    double absorbed = rounded - term;
    double lost = (term - (rounded - absorbed)) + (partial - absorbed);
    sum->partials[kept] = lost;
    kept += lost != 0;
    term = rounded;
  }
  sum->partials[kept] = term;
  sum->count = kept + (term != 0);
  return OL_OK;
}

ol_status ol_sum_add_integer(ol_sum *sum, int64_t integer) {
  int64_t total = 0;
  if (!__builtin_add_overflow(sum->integer, integer, &total)) {
    sum->integer = total;
    return OL_OK;
  }
  OL_TRY(need_rest(sum));
  sum->rest->integer += (wide)sum->integer + integer;
  sum->integer = 0;
  return OL_OK;
}

ol_status ol_sum_add(ol_sum *sum, ol_value value) {
  ol_kind kind = ol_kind_of(value);
  if (kind == OL_INTEGER)
    return ol_sum_add_integer(sum, ol_integer_of(value));
  if (!ol_is_number(value))
    return OL_BAD_INPUT;
  OL_TRY(need_rest(sum));
  sum->rest->inexact |= kind == OL_FLOAT;
  if (kind == OL_FLOAT && fabs(ol_cell_of(value)->real) < MODERATE)
    return add_float(sum->rest, ol_cell_of(value)->real);
  return ol_words_append(&sum->rest->others, &value, 1);
}

ol_status ol_sum_merge(ol_sum *sum, const ol_sum *other) {
  OL_TRY(ol_sum_add_integer(sum, other->integer));
  if (!other->rest)
    return OL_OK;
  OL_TRY(need_rest(sum));
  sum->rest->integer += other->rest->integer;
  sum->rest->inexact |= other->rest->inexact;
  for (size_t i = 0; i < other->rest->count; i++)
    OL_TRY(add_float(sum->rest, other->rest->partials[i]));
  return ol_words_append(&sum->rest->others, other->rest->others.items, other->rest->others.size);
}

/* The float nearest to the partials' sum. Only a tie needs more than the top two that differ. */
static double rounded(const rest *sum) {
  size_t left = sum->count;
  double total = left ? sum->partials[--left] : 0;
  double lost = 0;
  while (left > 0 && lost == 0) {
    double above = total;
    double partial = sum->partials[--left];
    total = above + partial;
    lost = partial - (total - above);
  }
  if (left == 0 || (lost < 0) != (sum->partials[left - 1] < 0))
    return total;
  double beyond = total + 2 * lost;
  return beyond - total == 2 * lost ? beyond : total;
}

/* Moves the integers into the partials, as floats that add up to them exactly. */
static ol_status absorb_integers(ol_sum *sum) {
  for (wide left = sum->rest->integer + sum->integer; left != 0;) {
    double part = (double)left;
    OL_TRY(add_float(sum->rest, part));
    left -= (wide)part;
  }
  sum->integer = 0;
  sum->rest->integer = 0;
  return OL_OK;
}

static ol_status ask_host(ol_context *context, const ol_host *host, rest *sum, int64_t divisor,
                          ol_value *result) {
  for (size_t i = 0; i < sum->count; i++) {
    ol_value partial = 0;
    OL_TRY(ol_make_float(sum->partials[i], &partial));
    OL_TRY(ol_words_append(&sum->others, &partial, 1));
  }
  return host->sum(context->host, &sum->others, sum->inexact, divisor, result);
}

ol_status ol_sum_result(ol_context *context, const ol_host *host, ol_sum *sum, int64_t divisor,
                        ol_value *result) {
  if (!sum->rest && divisor == 0)
    return ol_make_integer(sum->integer, result);
  if (!sum->rest && ol_fits_float(sum->integer))
    return ol_make_float((double)sum->integer / (double)divisor, result);
  OL_TRY(need_rest(sum));
  OL_TRY(absorb_integers(sum));
  if (!sum->rest->inexact || sum->rest->others.size > 0)
    return ask_host(context, host, sum->rest, divisor, result);
  return ol_make_float(rounded(sum->rest) / (double)OL_MAX(divisor, 1), result);
}
