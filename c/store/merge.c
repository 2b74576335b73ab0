#include "store/merge.h"

#include "order/compare.h"

enum { LOOK_AHEAD = 32, POLL_ROWS = 1 << 18 };

typedef struct ol_merge_worker {
  _Alignas(16) ol_scratch scratch;
  ol_words touched; /* for each changed group of a shard: its key and its count before */
  ol_runs *outbox;  /* for ol_merge_source */
  ol_scanner scanner;
  size_t groups, rows, unpolled;
  bool changed;
  uint64_t fresh_used, gone_used;
  size_t fresh_runs, fresh_rows, gone_runs;
  char padding[64];
} worker;

typedef struct job {
  ol_context *context;
  ol_merger *merger;
  ol_merge *merge;
  ol_source *source;
  uint8_t *shards; /* of the tasks */
} job;

void ol_merger_free(ol_merger *merger) {
  for (worker *self = merger->workers; self && self < merger->workers + merger->count; self++) {
    ol_scratch_free(&self->scratch);
    ol_words_free(&self->touched);
    if (self->outbox)
      ol_runs_free(self->outbox);
    ol_free(self->outbox);
  }
  ol_free(merger->workers);
  *merger = (ol_merger){0};
}

static ol_status hire(ol_merger *merger, unsigned count) {
  if (merger->count >= count)
    return OL_OK;
  worker *workers = ol_resize(merger->workers, count, sizeof *workers);
  if (!workers)
    return OL_NO_MEMORY;
  memset(workers + merger->count, 0, (count - merger->count) * sizeof *workers);
  *merger = (ol_merger){workers, count};
  return OL_OK;
}

bool ol_is_better(ol_mode mode, ol_value a, ol_value b) {
  if (a == b || (ol_is_inline(a) && ol_is_inline(b)))
    return mode == OL_KEEP_MIN ? a < b : a > b;
  int order = ol_compare_key(a, b);
  if (order == 0)
    order = ol_compare_standard(a, b);
  return mode == OL_KEEP_MIN ? order < 0 : order > 0;
}

/* Adds a run to a lane without touching the totals of its runs, which other threads share. */
OL_SPECIALISED ol_status write_run(ol_lane *lane, const ol_value *key, size_t key_width,
                                   const ol_value *rows, size_t count, size_t row_width) {
  ol_value *words = ol_lane_open(lane, key, key_width, count, count * row_width);
  if (!words)
    return OL_NO_MEMORY;
  ol_copy_words(words, rows, count * row_width);
  return OL_OK;
}

OL_SPECIALISED ol_status touch(worker *self, ol_group *group, const ol_value *key, size_t key_width,
                               uint32_t before) {
  ol_value *note = ol_words_extend(&self->touched, key_width + 1);
  if (!note)
    return OL_NO_MEMORY;
  ol_copy_words(note, key, key_width);
  note[key_width] = before;
  group->touched = true;
  return OL_OK;
}

/* Before the row of a group changes for the first time in this merge. */
static ol_status note_replacement(const ol_merge *merge, worker *self, const ol_value *key,
                                  ol_group *group) {
  const ol_layout *layout = &merge->index->layout;
  self->changed = true;
  if (group->touched || !merge->fresh)
    return OL_OK;
  if (merge->gone) {
    unsigned shard = ol_key_shard(key, layout->key_width);
    OL_TRY(write_run(&merge->gone->lanes[shard], key, layout->key_width, ol_group_rows(group), 1,
                     layout->row_width));
    self->gone_used |= (uint64_t)1 << shard;
    self->gone_runs++;
  }
  return touch(self, group, key, layout->key_width, 0);
}

static ol_status improve(const ol_merge *merge, worker *self, const ol_value *key, ol_group *group,
                         const ol_value *rows, size_t count) {
  const ol_layout *layout = &merge->index->layout;
  ol_value *best = ol_group_rows(group);
  for (; count > 0; count--)
    for (size_t c = 0; c < layout->row_width; c++, rows++)
      if (ol_is_better((ol_mode)merge->modes[layout->columns[layout->key_width + c]], *rows,
                       best[c])) {
        OL_TRY(note_replacement(merge, self, key, group));
        best[c] = *rows;
      }
  return OL_OK;
}

OL_SPECIALISED ol_status merge_run(const ol_merge *merge, worker *self, ol_shard *shard,
                                   const ol_value *key, size_t key_width, size_t row_width) {
  size_t count = ol_run_count(key, key_width);
  const ol_value *rows = ol_run_rows(key, key_width);
  ol_group *group = ol_index_claim(merge->index, shard, key, key_width);
  if (!group)
    return OL_NO_MEMORY;
  uint32_t before = group->count;
  ol_status status = OL_OK;
  if (merge->modes)
    status = before ? OL_OK : ol_group_append(&shard->pool, group, rows, 1, row_width);
  else if (merge->known_new ? !ol_group_set(group) : before + count == 1)
    status = ol_group_append(&shard->pool, group, rows, count, row_width);
  else
    status = ol_add_members(&self->scratch, &shard->pool, group, rows, count);
  if (group->count > before) {
    shard->groups += before == 0;
    self->groups += before == 0;
    self->rows += group->count - before;
    if (status == OL_OK && merge->fresh && !group->touched)
      status = touch(self, group, key, key_width, before);
  }
  return status == OL_OK && merge->modes ? improve(merge, self, key, group, rows, count) : status;
}

/* Goes through a few runs at a time, thrice: to fetch their directory slots, then their blocks, and
 * then to merge them. So the cache misses of each kind overlap. */
OL_SPECIALISED ol_status merge_lane(const job *work, unsigned thread, ol_shard *shard,
                                    const ol_words *lane, size_t key_width, size_t row_width) {
  worker *self = &work->merger->workers[thread];
  const ol_value *end = lane->items + lane->size;
  for (const ol_value *next = lane->items; next < end;) {
    const ol_value *runs[LOOK_AHEAD];
    const ol_group *homes[LOOK_AHEAD];
    size_t count = 0;
    for (; count < LOOK_AHEAD && next < end; next = ol_run_next(next, key_width, row_width)) {
      runs[count] = next;
      homes[count] = ol_index_home(work->merge->index, next, key_width);
      __builtin_prefetch(homes[count++]);
    }
    for (size_t i = 0; i < count; i++) {
      __builtin_prefetch(ol_group_rows(homes[i]));
      __builtin_prefetch(ol_group_rows(homes[i]) + homes[i]->count * row_width);
    }
    for (size_t i = 0; i < count; i++) {
      OL_TRY(merge_run(work->merge, self, shard, runs[i], key_width, row_width));
      self->unpolled += ol_run_count(runs[i], key_width);
    }
    if (self->unpolled > POLL_ROWS) {
      self->unpolled = 0;
      OL_TRY(ol_poll(work->context, thread));
    }
  }
  return OL_OK;
}

/* What a group has beyond its noted count is new, and makes one run however it arrived. */
OL_SPECIALISED ol_status report_touched(const ol_merge *merge, worker *self, unsigned shard,
                                        ol_status status, size_t key_width, size_t row_width) {
  for (size_t i = 0; i < self->touched.size; i += key_width + 1) {
    const ol_value *key = self->touched.items + i;
    ol_group *group = (ol_group *)ol_index_find(merge->index, key, key_width);
    size_t before = key[key_width];
    group->touched = false;
    if (status == OL_OK)
      status =
          write_run(&merge->fresh->lanes[shard], key, key_width,
                    ol_group_rows(group) + before * row_width, group->count - before, row_width);
    if (status == OL_OK) {
      self->fresh_used |= (uint64_t)1 << shard;
      self->fresh_runs++;
      self->fresh_rows += group->count - before;
    }
  }
  self->touched.size = 0;
  return status;
}

OL_SPECIALISED ol_status merge_shard(const job *work, unsigned shard, unsigned thread,
                                     size_t key_width, size_t row_width) {
  const ol_merge *merge = work->merge;
  ol_status status = OL_OK;
  for (size_t i = 0; status == OL_OK && i < merge->candidate_count; i++)
    if (merge->candidates[i]->used >> shard & 1U)
      status = merge_lane(work, thread, &merge->index->shards[shard],
                          &merge->candidates[i]->lanes[shard].words, key_width, row_width);
  return report_touched(merge, &work->merger->workers[thread], shard, status, key_width, row_width);
}

static ol_status merge_task(void *argument, size_t task, unsigned thread) {
  const job *work = argument;
  const ol_layout *layout = &work->merge->index->layout;
  if (layout->key_width == 1 && layout->row_width == 1)
    return merge_shard(work, work->shards[task], thread, 1, 1);
  if (layout->key_width == 1)
    return merge_shard(work, work->shards[task], thread, 1, layout->row_width);
  return merge_shard(work, work->shards[task], thread, layout->key_width, layout->row_width);
}

static void collect(ol_merge *merge, worker *self) {
  merge->index->groups += self->groups;
  merge->index->rows += self->rows;
  merge->changed |= self->changed || self->rows > 0;
  if (merge->fresh) {
    merge->fresh->used |= self->fresh_used;
    merge->fresh->runs += self->fresh_runs;
    merge->fresh->rows += self->fresh_rows;
  }
  if (merge->gone) {
    merge->gone->used |= self->gone_used;
    merge->gone->runs += self->gone_runs;
    merge->gone->rows += self->gone_runs;
  }
  self->groups = self->rows = self->fresh_runs = self->fresh_rows = self->gone_runs = 0;
  self->fresh_used = self->gone_used = 0;
  self->changed = false;
}

/* Readies the index, lists the shards that have candidates, and counts those shards and rows. */
static ol_status prepare(job *work, size_t *tasks, size_t *rows) {
  uint64_t used = 0;
  size_t runs = 0;
  ol_value low = OL_NO_VALUE;
  ol_value high = 0;
  for (size_t i = 0; i < work->merge->candidate_count; i++) {
    const ol_runs *candidates = work->merge->candidates[i];
    if (!candidates->used)
      continue;
    used |= candidates->used;
    runs += candidates->runs;
    *rows += candidates->rows;
    low = OL_MIN(low, candidates->low);
    high = OL_MAX(high, candidates->high);
  }
  while (used)
    work->shards[(*tasks)++] = (uint8_t)ol_take_shard(&used);
  ol_index *index = work->merge->index;
  size_t later_keys = 2 * index->groups > index->rows ? work->merge->later_rows / 2 : 0;
  return runs ? ol_index_prepare(index, low, high, runs + later_keys) : OL_OK;
}

ol_status ol_merge_run(ol_context *context, ol_merger *merger, ol_merge *merge) {
  uint8_t shards[OL_SHARDS];
  job work = {.context = context, .merger = merger, .merge = merge, .shards = shards};
  size_t tasks = 0;
  size_t rows = 0;
  ol_status status = prepare(&work, &tasks, &rows);
  unsigned threads = rows < ol_tuning.parallel_rows ? 1 : context->threads;
  if (status == OL_OK)
    status = hire(merger, threads);
  if (status == OL_OK) {
    if (threads > 1)
      status = ol_parallel(context, tasks, merge_task, &work);
    for (size_t task = 0; threads == 1 && status == OL_OK && task < tasks; task++)
      status = merge_task(&work, task, 0);
    for (unsigned i = 0; i < threads; i++)
      collect(merge, &merger->workers[i]);
  }
  for (size_t i = 0; i < merge->candidate_count; i++)
    ol_runs_clear(merge->candidates[i]);
  return status;
}

OL_SPECIALISED ol_status post_rows(ol_runs *outbox, const ol_layout *to, const ol_layout *from,
                                   const ol_span *span, size_t key_width, size_t row_width) {
  ol_value whole[OL_MAX_ARITY];
  ol_value key[OL_MAX_ARITY];
  for (size_t row = 0; row < span->count; row++) {
    const ol_value *values = span->rows + row * from->row_width;
    if (from->key_width > 0) {
      ol_span_row(from, span, row, whole);
      values = whole;
    }
    for (size_t k = 0; k < key_width; k++)
      key[k] = values[to->columns[k]];
    ol_value *words = ol_runs_extend(outbox, key, key_width, 1, row_width);
    if (!words)
      return OL_NO_MEMORY;
    for (size_t c = 0; c < row_width; c++)
      words[c] = values[to->columns[key_width + c]];
  }
  return OL_OK;
}

static ol_status post_span(ol_runs *outbox, const ol_layout *to, const ol_layout *from,
                           const ol_span *span) {
  if (ol_same_layout(to, from)) {
    ol_value *words = ol_runs_extend(outbox, span->key, to->key_width, span->count, to->row_width);
    if (words)
      ol_copy_words(words, span->rows, (size_t)span->count * to->row_width);
    return words ? OL_OK : OL_NO_MEMORY;
  }
  if (to->key_width == 1 && to->row_width == 1)
    return post_rows(outbox, to, from, span, 1, 1);
  if (to->key_width == 1)
    return post_rows(outbox, to, from, span, 1, to->row_width);
  return post_rows(outbox, to, from, span, to->key_width, to->row_width);
}

/* Fills one outbox from the source, up to the size at which it is merged. */
static ol_status post_task(void *argument, size_t task, unsigned thread) {
  enum { SPANS = 128, ROWS = 1 << 13 };
  const job *work = argument;
  worker *self = &work->merger->workers[task];
  const ol_layout *layout = &work->merge->index->layout;
  if (!self->outbox && !(self->outbox = ol_alloc_zeroed(1, sizeof *self->outbox)))
    return OL_NO_MEMORY;
  ol_span spans[SPANS];
  size_t rows = OL_MAX(OL_MIN(ol_tuning.flush_words, ROWS), 1);
  for (size_t count = 0; (count = ol_scan(work->source, &self->scanner, spans, SPANS, rows)) > 0;) {
    for (size_t i = 0; i < count; i++)
      OL_TRY(post_span(self->outbox, layout, work->source->layout, &spans[i]));
    if (self->outbox->words > ol_tuning.flush_words)
      break;
    OL_TRY(ol_poll(work->context, thread));
  }
  return OL_OK;
}

ol_status ol_merge_source(ol_context *context, ol_merger *merger, ol_merge *merge,
                          ol_source *source) {
  unsigned threads = source->rows < ol_tuning.parallel_rows ? 1 : context->threads;
  OL_TRY(hire(merger, context->threads));
  if (threads > 1)
    ol_source_split(source, threads);
  for (unsigned i = 0; i < threads; i++)
    merger->workers[i].scanner = (ol_scanner){0};
  job work = {.context = context, .merger = merger, .merge = merge, .source = source};
  ol_runs *outboxes[OL_MAX_THREADS];
  ol_status status = OL_OK;
  for (size_t left = source->rows; status == OL_OK && left > 0;) {
    status = threads > 1 ? ol_parallel(context, threads, post_task, &work) : post_task(&work, 0, 0);
    merge->candidates = outboxes;
    merge->candidate_count = 0;
    for (unsigned i = 0; i < threads; i++) {
      ol_runs *outbox = merger->workers[i].outbox;
      if (outbox && status != OL_OK)
        ol_runs_clear(outbox);
      else if (outbox)
        left -= (outboxes[merge->candidate_count++] = outbox)->rows;
    }
    merge->later_rows = left;
    if (status == OL_OK)
      status = ol_merge_run(context, merger, merge);
  }
  merge->candidates = NULL;
  return status;
}
