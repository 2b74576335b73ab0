/* The walk keeps its own stack, so only memory bounds the depth. It is deterministic, so on a cycle
 * the stack repeats itself. Brent's method sees that without marking anything: each new frame is
 * compared with the one at the last power of two. */
#include "text/document.h"

enum { POLL_INSTANCES = 1024, PREFETCH_INSTANCES = 8 };

/* A pattern that is being inserted. */
typedef struct frame {
  uint32_t pattern;
  size_t arguments; /* where they lie in the walker's words */
  size_t instance;
  const ol_directive *next; /* NULL before an instance */
} frame;

typedef struct walker {
  ol_context *context;
  const ol_pattern *patterns;
  ol_piece_sink sink;
  void *sink_argument;
  frame *frames;
  size_t depth;
  size_t capacity;
  ol_words words;
  size_t instances;
} walker;

static bool precedes(const ol_value *a, const ol_value *b, uint32_t count) {
  for (uint32_t i = 0; i < count; i++)
    if (a[i] != b[i])
      return a[i] < b[i];
  return false;
}

static size_t first_instance(const ol_pattern *pattern, const ol_value *arguments) {
  const ol_rows *rows = &pattern->instances;
  size_t first = 0;
  for (size_t count = rows->count; count > 0; count /= 2)
    if (precedes(rows->values + (first + count / 2) * rows->width, arguments, pattern->arity)) {
      first += count / 2 + 1;
      count--;
    }
  return first;
}

/* The row of the frame's instance, or NULL after the last. It may move when the words grow. */
static const ol_value *instance_row(const walker *w, const frame *f) {
  const ol_pattern *pattern = &w->patterns[f->pattern];
  const ol_value *arguments = w->words.items + f->arguments;
  if (pattern->kind == OL_PASSING)
    return f->instance == 0 ? arguments : NULL;
  if (f->instance == pattern->instances.count)
    return NULL;
  const ol_value *row = pattern->instances.values + f->instance * pattern->instances.width;
  return ol_same_words(row, arguments, pattern->arity) ? row : NULL;
}

/* A text takes two steps to reach, and sorting has scattered both. Without this, waiting for them
 * was half the time of printing a table. */
OL_SPECIALISED void prefetch_instances(const ol_rows *rows, size_t current) {
  if (current + 2 * (size_t)PREFETCH_INSTANCES >= rows->count)
    return;
  const ol_value *near = rows->values + (current + PREFETCH_INSTANCES) * rows->width;
  const ol_value *far = near + (size_t)PREFETCH_INSTANCES * rows->width;
  for (uint32_t column = 0; column < rows->width; column++) {
    if (!ol_is_inline(far[column]))
      __builtin_prefetch(ol_cell_of(far[column]));
    if (ol_kind_of(near[column]) == OL_ATOM || ol_kind_of(near[column]) == OL_STRING)
      __builtin_prefetch(ol_cell_of(near[column])->text);
  }
}

static bool same_frames(const walker *w, size_t i, size_t j) {
  const frame *a = &w->frames[i];
  const frame *b = &w->frames[j];
  return a->pattern == b->pattern &&
         ol_same_words(w->words.items + a->arguments, w->words.items + b->arguments,
                       w->patterns[a->pattern].arity);
}

static size_t checkpoint(size_t depth) {
  return ((size_t)1 << (unsigned)(63 - __builtin_clzll(depth))) - 1;
}

/* The arguments are the last of the words. */
static ol_status push(walker *w, uint32_t number) {
  if (w->depth == w->capacity)
    OL_TRY(ol_reserve(&w->frames, &w->capacity, w->depth + 1, sizeof *w->frames));
  const ol_pattern *pattern = &w->patterns[number];
  size_t arguments = w->words.size - pattern->arity;
  size_t top = w->depth++;
  w->frames[top] =
      (frame){number, arguments, first_instance(pattern, w->words.items + arguments), NULL};
  return top > 0 && same_frames(w, top, checkpoint(top)) ? OL_BAD_INPUT : OL_OK;
}

/* Runs the top frame up to the end of an instance, or to an insertion. */
static ol_status run_instance(walker *w, frame *f, const ol_value *row) {
  for (const ol_directive *i = f->next;; i++) {
    ol_value operand = i->is_column ? row[i->operand] : i->operand;
    switch (i->action) {
    case OL_SHOW:
      if (w->sink)
        OL_TRY(w->sink(w->sink_argument, operand, i->filter));
      break;
    case OL_ARGUMENT:
      OL_TRY(ol_words_append(&w->words, &operand, 1));
      if (w->patterns[f->pattern].kind == OL_PASSING)
        row = w->words.items + f->arguments;
      break;
    case OL_INSERT:
      f->next = i + 1;
      return push(w, operand);
    case OL_END:
      f->next = NULL;
      f->instance++;
      return ++w->instances % POLL_INSTANCES == 0 ? ol_poll(w->context, 0) : OL_OK;
    }
  }
}

static ol_status run(walker *w, const ol_value *arguments) {
  OL_TRY(ol_reserve(&w->words.items, &w->words.capacity, 1, sizeof *w->words.items));
  OL_TRY(ol_words_append(&w->words, arguments, w->patterns[0].arity));
  OL_TRY(push(w, 0));
  while (w->depth > 0) {
    frame *top = &w->frames[w->depth - 1];
    const ol_pattern *pattern = &w->patterns[top->pattern];
    const ol_value *row = instance_row(w, top);
    if (!row) {
      w->words.size = top->arguments;
      w->depth--;
      continue;
    }
    if (!top->next && w->sink)
      prefetch_instances(&pattern->instances, top->instance);
    if (!top->next)
      top->next = pattern->code +
                  (pattern->kind == OL_MANY_CLAUSES ? ol_integer_of(row[pattern->arity]) : 0);
    OL_TRY(run_instance(w, top, row));
  }
  return OL_OK;
}

/* Lists the cycle from where the walk first entered it. */
static ol_status list_cycle(const walker *w, ol_words *cycle) {
  size_t first = checkpoint(w->depth - 1);
  size_t length = w->depth - 1 - first;
  while (first > 0 && same_frames(w, first - 1, first - 1 + length))
    first--;
  for (const frame *f = w->frames + first; f < w->frames + first + length; f++) {
    OL_TRY(ol_words_append(cycle, &f->pattern, 1));
    OL_TRY(ol_words_append(cycle, w->words.items + f->arguments, w->patterns[f->pattern].arity));
  }
  return OL_BAD_INPUT;
}

ol_status ol_walk(ol_context *context, const ol_pattern *patterns, const ol_value *arguments,
                  ol_piece_sink sink, void *sink_argument, ol_words *cycle) {
  walker w = {
      .context = context, .patterns = patterns, .sink = sink, .sink_argument = sink_argument};
  ol_status status = run(&w, arguments);
  if (status == OL_BAD_INPUT)
    status = list_cycle(&w, cycle);
  ol_free(w.frames);
  ol_words_free(&w.words);
  return status;
}
