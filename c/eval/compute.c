/* The steps that do arithmetic. Each decides a whole
 * batch before it forwards any of it, so that the host can take over a batch that it cannot. */
#include "eval/worker.h"

enum { TERMS = 64 };

/* Leaves the results at the bottom of `stack`. */
static inline bool evaluate(const ol_worker *worker, const ol_step *step, size_t row,
                            ol_number *stack) {
  for (const ol_instruction *next = step->code; next < step->code + step->code_length; next++) {
    if (next->function) {
      stack -= next->operand;
      if (!next->function(stack++))
        return false;
    } else if (!ol_number_of(ol_input(worker, step, next->operand)[row], stack++)) {
      return false;
    }
  }
  return true;
}

/* Evaluates up to TERMS rows, and interns together the results that need it. */
static ol_status evaluate_rows(const ol_worker *worker, const ol_step *step, size_t start,
                               size_t end, ol_value *out) {
  ol_term terms[TERMS];
  size_t rows[TERMS];
  size_t waiting = 0;
  ol_number stack[OL_MAX_STACK];
  stack[0] = (ol_number){0};
  for (size_t i = start; i < end; i++) {
    if (!evaluate(worker, step, i, stack))
      return OL_UNDECIDED;
    if (out && !stack->is_float && ol_fits_inline(stack->integer)) {
      out[i] = ol_inline(stack->integer);
    } else if (out) {
      terms[waiting] = ol_word_term(stack->is_float ? OL_FLOAT : OL_INTEGER, stack->integer);
      rows[waiting++] = i;
    }
  }
  ol_value values[TERMS];
  if (waiting > 0)
    OL_TRY(ol_make_all(terms, waiting, values));
  for (size_t i = 0; i < waiting; i++)
    out[rows[i]] = values[i];
  return OL_OK;
}

ol_status ol_step_is(ol_worker *worker, const ol_step *step, size_t count) {
  for (size_t done = 0; done < count; done += TERMS) {
    ol_status status =
        evaluate_rows(worker, step, done, OL_MIN(done + TERMS, count), ol_output(worker, step, 0));
    if (status != OL_OK)
      return status == OL_UNDECIDED ? ol_step_call(worker, step, count) : status;
  }
  return ol_forward_kept(worker, step, count, count);
}

/* Compares two plain columns by their words. False if they hold more than inline integers. */
static bool test_inline(const ol_worker *worker, const ol_step *step, size_t count, size_t *kept) {
  const ol_value *left = ol_input(worker, step, step->code[0].operand);
  const ol_value *right = ol_input(worker, step, step->code[1].operand);
  uint32_t *picks = ol_picks(worker, step);
  ol_value most = 0;
  size_t found = 0;
  for (size_t i = 0; i < count; i++) {
    unsigned outcome = 1U << (unsigned)((left[i] >= right[i]) + (left[i] > right[i]));
    most = OL_MAX(most, OL_MAX(left[i], right[i]));
    picks[found] = (uint32_t)i;
    found += (step->accepts & outcome) != 0;
  }
  *kept = found;
  return ol_is_inline(most);
}

ol_status ol_step_test(ol_worker *worker, const ol_step *step, size_t count) {
  size_t kept = 0;
  if (step->code_length == 2 && test_inline(worker, step, count, &kept))
    return ol_forward_kept(worker, step, kept, count);
  uint32_t *picks = ol_picks(worker, step);
  ol_number stack[OL_MAX_STACK];
  stack[0] = stack[1] = (ol_number){0};
  kept = 0;
  for (size_t i = 0; i < count; i++) {
    unsigned outcome =
        evaluate(worker, step, i, stack) ? ol_numeric_outcome(stack[0], stack[1]) : 0;
    if (!outcome)
      return ol_step_call(worker, step, count);
    picks[kept] = (uint32_t)i;
    kept += (step->accepts & outcome) != 0;
  }
  return ol_forward_kept(worker, step, kept, count);
}

static int64_t operand(const ol_worker *worker, const ol_step *step, size_t which, size_t row) {
  return ol_integer_of(ol_input(worker, step, step->code[which].operand)[row]);
}

static ol_status count_up(ol_worker *worker, const ol_step *step, size_t count) {
  size_t filled = 0;
  for (size_t i = 0; i < count; i++)
    for (int64_t n = operand(worker, step, 0, i), last = operand(worker, step, 1, i); n <= last;
         n++) {
      ol_value value = 0;
      OL_TRY(ol_make_integer(n, &value));
      OL_TRY(ol_continue_row(worker, step, &filled, i, &value, 1, 1));
      if (n == last) /* which may be the largest integer */
        break;
    }
  return ol_forward(worker, step, filled);
}

ol_status ol_step_between(ol_worker *worker, const ol_step *step, size_t count) {
  for (size_t which = 0; which < step->code_length; which++)
    for (size_t i = 0; i < count; i++)
      if (ol_kind_of(ol_input(worker, step, step->code[which].operand)[i]) != OL_INTEGER)
        return ol_step_call(worker, step, count);
  if (step->outs.size > 0)
    return count_up(worker, step, count);
  uint32_t *picks = ol_picks(worker, step);
  size_t kept = 0;
  for (size_t i = 0; i < count; i++) {
    int64_t n = operand(worker, step, 2, i);
    picks[kept] = (uint32_t)i;
    kept += operand(worker, step, 0, i) <= n && n <= operand(worker, step, 1, i);
  }
  return ol_forward_kept(worker, step, kept, count);
}
