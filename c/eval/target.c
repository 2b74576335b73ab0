#include "eval/target.h"

#include "store/repeats.h"

ol_status ol_target_begin(ol_target *target) {
  ol_relation_choose_member(target->relation, target->member);
  if (!target->recursive)
    return OL_OK;
  target->delta = ol_alloc_zeroed(1, sizeof *target->delta);
  target->next = ol_alloc_zeroed(1, sizeof *target->next);
  return target->delta && target->next ? OL_OK : OL_NO_MEMORY;
}

static void free_runs(ol_runs **runs) {
  if (*runs)
    ol_runs_free(*runs);
  ol_free(*runs);
  *runs = NULL;
}

void ol_target_end(ol_target *target) {
  for (unsigned i = 0; i < target->outbox_count; i++) {
    ol_outbox *outbox = target->outboxes[i];
    ol_runs_free(&outbox->runs);
    ol_words_free(&outbox->flat);
    ol_relation_free(outbox->overflow);
    ol_free(outbox);
  }
  ol_free(target->outboxes);
  target->outboxes = NULL;
  target->outbox_count = 0;
  target->posted = false;
  free_runs(&target->delta);
  free_runs(&target->next);
}

ol_status ol_target_open(ol_target *target, unsigned count) {
  target->posted = true;
  if (target->outbox_count >= count)
    return OL_OK;
  ol_outbox **outboxes = ol_resize(target->outboxes, count, sizeof(ol_outbox *));
  if (!outboxes)
    return OL_NO_MEMORY;
  target->outboxes = outboxes;
  for (; target->outbox_count < count; target->outbox_count++) {
    outboxes[target->outbox_count] = ol_alloc_zeroed(1, sizeof(ol_outbox));
    if (!outboxes[target->outbox_count])
      return OL_NO_MEMORY;
  }
  return OL_OK;
}

ol_status ol_outbox_compact(ol_outbox *outbox, const ol_relation *relation) {
  if (!outbox->overflow) {
    OL_TRY(ol_relation_new(relation->arity, &outbox->overflow));
    ol_relation_keep(outbox->overflow, relation->modes);
    outbox->overflow->primary_layout = relation->primary_layout;
  }
  ol_context alone = {.threads = 1};
  ol_inserter inserter = {0};
  ol_runs *runs = &outbox->runs;
  ol_status status = ol_insert_runs(&alone, &inserter, outbox->overflow, &runs, 1, NULL);
  ol_inserter_free(&inserter);
  return status;
}

typedef struct poller {
  ol_context *context;
  unsigned thread;
} poller;

static ol_status poll_as_worker(void *argument) {
  const poller *worker = argument;
  return ol_poll(worker->context, worker->thread);
}

ol_status ol_outbox_check(ol_context *context, unsigned thread, ol_outbox *outbox, uint32_t width) {
  enum { GROWTH = 8 };
  size_t words = outbox->flat.size;
  outbox->unchecked = true;
  if (words / GROWTH <= OL_MAX(outbox->checked_words, ol_tuning.flush_words / GROWTH / GROWTH))
    return OL_OK;
  poller worker = {context, thread};
  ol_context alone = {.threads = 1, .poll = poll_as_worker, .host = &worker};
  ol_rows rows = {.values = outbox->flat.items, .count = words / width, .width = width};
  OL_TRY(ol_drop_repeats(&alone, &rows));
  outbox->flat.size = outbox->checked_words = rows.count * width;
  outbox->repetitive = outbox->flat.size < words / 2;
  return OL_OK;
}

static ol_status merge_flat(ol_context *context, ol_target *target) {
  ol_words *all = &target->outboxes[0]->flat;
  bool distinct = true;
  for (unsigned i = 0; i < target->outbox_count; i++) {
    ol_outbox *outbox = target->outboxes[i];
    distinct &= !outbox->unchecked;
    outbox->checked_words = 0;
    if (i > 0) {
      OL_TRY(ol_words_append(all, outbox->flat.items, outbox->flat.size));
      ol_words_free(&outbox->flat);
    }
  }
  uint32_t width = target->relation->width;
  ol_rows rows = {.values = all->items, .count = all->size / width, .width = width};
  *all = (ol_words){0};
  return ol_relation_adopt(context, target->relation, &rows, distinct);
}

static ol_status merge_overflow(ol_context *context, ol_inserter *inserter, ol_target *target,
                                ol_outbox *outbox) {
  ol_source source;
  ol_relation_source(outbox->overflow, &source);
  OL_TRY(ol_insert_source(context, inserter, target->relation, &source, target->next));
  ol_relation_free(outbox->overflow);
  outbox->overflow = NULL;
  return OL_OK;
}

ol_status ol_target_merge(ol_context *context, ol_inserter *inserter, ol_target *target) {
  ol_runs *candidates[OL_MAX_THREADS];
  size_t count = 0;
  bool flat = false;
  bool overflowed = false;
  for (unsigned i = 0; i < target->outbox_count; i++) {
    ol_outbox *outbox = target->outboxes[i];
    if (outbox->runs.used)
      candidates[count++] = &outbox->runs;
    flat |= outbox->flat.size > 0;
    overflowed |= outbox->overflow != NULL;
    if (outbox->overflow)
      OL_TRY(merge_overflow(context, inserter, target, outbox));
  }
  if (flat)
    OL_TRY(merge_flat(context, target));
  if (count > 0)
    OL_TRY(ol_insert_runs(context, inserter, target->relation, candidates, count, target->next));
  /* A later part of the merge may have bettered a row that an earlier part brought in. */
  if (overflowed && target->relation->keeps && target->next)
    OL_TRY(ol_runs_keep_present(context, target->relation, target->next));
  return OL_OK;
}
