#include "store/scan.h"

#include "base/parallel.h"

enum { PARTS_PER_THREAD = 32 };

static void begin(ol_source *source, ol_source_kind kind, const ol_layout *layout, size_t rows,
                  size_t parts) {
  source->kind = kind;
  source->layout = layout;
  source->rows = rows;
  source->parts = parts;
  source->shared = false;
  atomic_init(&source->next_part, 0);
}

void ol_source_array(ol_source *source, const ol_layout *layout, const ol_value *key,
                     const ol_value *array, size_t rows) {
  begin(source, OL_FROM_ARRAY, layout, rows, 1);
  source->key = key;
  source->array = array;
}

void ol_source_index(ol_source *source, const ol_index *index) {
  if (index->layout.key_width == 0) {
    ol_source_array(source, &index->layout, NULL, ol_group_rows(index->dense), index->rows);
    return;
  }
  begin(source, index->dense ? OL_FROM_DENSE : OL_FROM_TABLES, &index->layout, index->rows,
        index->dense ? 1 : OL_SHARDS);
  source->index = index;
}

void ol_source_runs(ol_source *source, const ol_layout *layout, const ol_runs *runs) {
  if (runs->runs == 1) {
    const ol_value *key = runs->lanes[__builtin_ctzll(runs->used)].words.items;
    ol_source_array(source, layout, key, key + layout->key_width + 1, runs->rows);
    return;
  }
  begin(source, OL_FROM_RUNS, layout, runs->rows, OL_SHARDS);
  source->runs = runs;
}

void ol_source_split(ol_source *source, unsigned threads) {
  source->shared = true;
  if (source->kind == OL_FROM_ARRAY || source->kind == OL_FROM_DENSE)
    source->parts = OL_MAX(OL_MIN((size_t)threads * PARTS_PER_THREAD, source->rows), 1);
}

static bool take_part(ol_source *source, ol_scanner *scanner) {
  size_t part = atomic_load_explicit(&source->next_part, memory_order_relaxed);
  if (part >= source->parts)
    return false;
  if (source->shared)
    part = atomic_fetch_add_explicit(&source->next_part, 1, memory_order_relaxed);
  else
    atomic_store_explicit(&source->next_part, part + 1, memory_order_relaxed);
  if (part >= source->parts)
    return false;
  *scanner = (ol_scanner){.part = part};
  if (source->kind == OL_FROM_TABLES) {
    scanner->end = source->index->shards[part].capacity;
  } else if (source->kind == OL_FROM_RUNS) {
    scanner->end = source->runs->lanes[part].words.size;
  } else {
    bool dense = source->kind == OL_FROM_DENSE;
    size_t start = dense ? ol_dense_start(source->index) : 0;
    size_t length = dense ? ol_dense_end(source->index) - start : source->rows;
    scanner->position = start + (source->parts == 1 ? 0 : length * part / source->parts);
    scanner->end = start + (source->parts == 1 ? length : length * (part + 1) / source->parts);
  }
  return true;
}

/* Describes what lies at the scanner's position, and returns how many positions it covers. */
static inline size_t look(const ol_source *source, const ol_scanner *scanner, ol_span *span) {
  const ol_layout *layout = source->layout;
  const ol_group *group = NULL;
  switch (source->kind) {
  case OL_FROM_ARRAY:
    span->key = source->key;
    span->rows = source->array + scanner->position * layout->row_width;
    span->count = (uint32_t)OL_MIN(scanner->end - scanner->position, INT32_MAX);
    return span->count;
  case OL_FROM_RUNS:
    span->key = source->runs->lanes[scanner->part].words.items + scanner->position;
    span->count = span->key[layout->key_width];
    span->rows = span->key + layout->key_width + 1;
    return layout->key_width + 1 + (size_t)span->count * layout->row_width;
  case OL_FROM_DENSE:
    group = &source->index->dense[scanner->position];
    span->own_key = source->index->base + (ol_value)scanner->position;
    span->key = &span->own_key;
    break;
  default:
    group = ol_shard_slot(source->index, &source->index->shards[scanner->part], scanner->position);
    span->key = ol_slot_key(group);
  }
  span->rows = ol_group_rows(group);
  span->count = group->count;
  return 1;
}

size_t ol_scan(ol_source *source, ol_scanner *scanner, ol_span *spans, size_t most_spans,
               size_t most_rows) {
  size_t count = 0;
  while (count < most_spans && most_rows > 0) {
    if (scanner->position >= scanner->end) {
      if (!take_part(source, scanner))
        break;
      continue;
    }
    ol_span *span = &spans[count];
    size_t covered = look(source, scanner, span);
    span->rows += (size_t)scanner->taken * source->layout->row_width;
    span->count -= scanner->taken;
    if (span->count > most_rows) {
      span->count = (uint32_t)most_rows;
      scanner->taken += span->count;
    } else {
      scanner->taken = 0;
      scanner->position += covered;
    }
    most_rows -= span->count;
    count += span->count > 0;
  }
  return count;
}

ol_status ol_source_visit(ol_context *context, ol_source *source, ol_span_visitor visit,
                          void *argument) {
  enum { SPANS = 256, ROWS = 1 << 16 };
  ol_span spans[SPANS];
  ol_scanner scanner = {0};
  for (size_t count = 0; (count = ol_scan(source, &scanner, spans, SPANS, ROWS)) > 0;) {
    for (size_t i = 0; i < count; i++)
      OL_TRY(visit(argument, source->layout, &spans[i]));
    OL_TRY(ol_poll(context, 0));
  }
  return OL_OK;
}
