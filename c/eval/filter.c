/* The steps that test, build and take apart values, and the one that drops repeats. */
#include "eval/worker.h"

#include "order/compare.h"

ol_status ol_step_compare(ol_worker *worker, const ol_step *step, size_t count) {
  const ol_value *left = ol_input(worker, step, 0);
  const ol_value *right = ol_input(worker, step, 1);
  uint32_t *picks = ol_picks(worker, step);
  bool wants_same = step->accepts == OL_EQUAL;
  bool by_identity = wants_same || step->accepts == (OL_LESS | OL_GREATER);
  size_t kept = 0;
  for (size_t i = 0; by_identity && i < count; i++) {
    picks[kept] = (uint32_t)i;
    kept += (left[i] == right[i]) == wants_same;
  }
  for (size_t i = 0; !by_identity && i < count; i++) {
    int order = ol_is_inline(left[i]) && ol_is_inline(right[i])
                    ? (left[i] > right[i]) - (left[i] < right[i])
                    : ol_compare_standard(left[i], right[i]);
    picks[kept] = (uint32_t)i;
    kept += (step->accepts & OL_OUTCOME(order, 0)) != 0;
  }
  return ol_forward_kept(worker, step, kept, count);
}

ol_status ol_step_tie(ol_worker *worker, const ol_step *step, size_t count) {
  const ol_value *left = ol_input(worker, step, 0);
  const ol_value *right = ol_input(worker, step, 1);
  uint32_t *picks = ol_picks(worker, step);
  size_t kept = 0;
  for (size_t i = 0; i < count; i++) {
    picks[kept] = (uint32_t)i;
    bool by_word = ol_is_inline(left[i]) && ol_is_inline(right[i]);
    bool tied = left[i] == right[i] || (!by_word && ol_compare_key(left[i], right[i]) == 0);
    kept += tied != step->negated;
  }
  return ol_forward_kept(worker, step, kept, count);
}

ol_status ol_step_kind_test(ol_worker *worker, const ol_step *step, size_t count) {
  const ol_value *values = ol_input(worker, step, 0);
  uint32_t *picks = ol_picks(worker, step);
  size_t kept = 0;
  for (size_t i = 0; i < count; i++) {
    picks[kept] = (uint32_t)i;
    kept += step->accepts >> (unsigned)ol_kind_of(values[i]) & 1U;
  }
  return ol_forward_kept(worker, step, kept, count);
}

ol_status ol_step_build(ol_worker *worker, const ol_step *step, size_t count) {
  enum { TERMS = 64 };
  size_t width = step->ins.size;
  ol_value *out = ol_output(worker, step, 0);
  ol_value *parts = ol_step_words(worker, step, width * OL_MIN(count, TERMS));
  if (!parts)
    return OL_NO_MEMORY;
  for (size_t done = 0; out && done < count; done += TERMS) {
    ol_term terms[TERMS];
    size_t taken = OL_MIN(count - done, TERMS);
    for (size_t i = 0; i < taken; i++) {
      for (size_t p = 0; p < width; p++)
        parts[i * width + p] = ol_input(worker, step, p)[done + i];
      terms[i] = ol_compound_term(parts + i * width, width - 1);
    }
    OL_TRY(ol_make_all(terms, taken, out + done));
  }
  return ol_forward_kept(worker, step, count, count);
}

ol_status ol_step_match(ol_worker *worker, const ol_step *step, size_t count) {
  const ol_value *values = ol_input(worker, step, 0);
  ol_value name = ol_input(worker, step, 1)[0];
  uint32_t *picks = ol_picks(worker, step);
  size_t kept = 0;
  for (size_t i = 0; i < count; i++) {
    if (ol_kind_of(values[i]) != OL_COMPOUND)
      continue;
    const ol_cell *cell = ol_cell_of(values[i]);
    if (cell->length != step->outs.size || cell->parts[0] != name)
      continue;
    for (size_t a = 0; a < step->outs.size; a++) {
      ol_value *out = ol_output(worker, step, a);
      if (out)
        out[kept] = cell->parts[a + 1];
    }
    picks[kept++] = (uint32_t)i;
  }
  return ol_forward_kept(worker, step, kept, count);
}

/* Whether the row's carried values are in their entry already. If not, they replace it. */
static bool remember(const ol_worker *worker, const ol_step *step, uint32_t *entries, size_t mask,
                     size_t row) {
  size_t width = step->carry.size / 2;
  uint64_t hash = 0;
  for (size_t c = 0; c < width; c++)
    hash = ol_hash_step(hash, worker->view[step->carry.items[2 * c]][row]);
  uint32_t *entry = entries + (hash & mask) * (width + 1);
  uint32_t difference = entry[0] ^ worker->stamp;
  entry[0] = worker->stamp;
  for (size_t c = 0; c < width; c++) {
    ol_value value = worker->view[step->carry.items[2 * c]][row];
    difference |= entry[c + 1] ^ value;
    entry[c + 1] = value;
  }
  return difference == 0;
}

ol_status ol_step_distinct(ol_worker *worker, const ol_step *step, size_t count) {
  ol_step_memory *cache = NULL;
  OL_TRY(ol_open_cache(worker, step, step->carry.size / 2 + 1, count, &cache));
  if (!cache)
    return ol_forward_kept(worker, step, count, count);
  uint32_t *picks = ol_picks(worker, step);
  size_t kept = 0;
  for (size_t i = 0; i < count; i++) {
    picks[kept] = (uint32_t)i;
    kept += !remember(worker, step, cache->entries, cache->slots - 1, i);
  }
  ol_judge_cache(cache, count, count - kept);
  return ol_forward_kept(worker, step, kept, count);
}
