#include "store/runs.h"

void ol_runs_free(ol_runs *runs) {
  for (size_t shard = 0; shard < OL_SHARDS; shard++)
    if (runs->lanes[shard].words.items)
      ol_words_free(&runs->lanes[shard].words);
  ol_runs_clear(runs);
}

ol_status ol_runs_move(ol_runs *to, ol_runs *from) {
  for (uint64_t shards = from->used; shards;) {
    unsigned shard = ol_take_shard(&shards);
    ol_lane *target = &to->lanes[shard];
    ol_lane source = from->lanes[shard];
    if (target->words.size == 0) {
      from->lanes[shard] = *target;
      *target = source;
    } else {
      OL_TRY(ol_words_append(&target->words, source.words.items, source.words.size));
      target->last = target->words.size - source.words.size + source.last;
    }
    to->used |= (uint64_t)1 << shard;
  }
  to->runs += from->runs;
  to->rows += from->rows;
  ol_runs_clear(from);
  return OL_OK;
}

/* The first row after `start` with another key. */
OL_SPECIALISED size_t run_end(const ol_value *const *columns, const uint8_t *order,
                              size_t key_width, size_t start, size_t count) {
  for (size_t end = start + 1; end < count; end++)
    for (size_t k = 0; k < key_width; k++)
      if (columns[order[k]][end] != columns[order[k]][start])
        return end;
  return count;
}

OL_SPECIALISED ol_status add_columns(ol_runs *runs, const ol_value *const *columns,
                                     const uint8_t *order, size_t count, size_t key_width,
                                     size_t row_width) {
  ol_value key[OL_MAX_ARITY];
  for (size_t start = 0, end = 0; start < count; start = end) {
    end = run_end(columns, order, key_width, start, count);
    for (size_t k = 0; k < key_width; k++)
      key[k] = columns[order[k]][start];
    ol_value *words = ol_runs_extend(runs, key, key_width, end - start, row_width);
    if (!words)
      return OL_NO_MEMORY;
    if (row_width == 1)
      ol_copy_words(words, columns[order[key_width]] + start, end - start);
    else
      for (size_t row = start; row < end; row++)
        for (size_t c = 0; c < row_width; c++)
          *words++ = columns[order[key_width + c]][row];
  }
  return OL_OK;
}

ol_status ol_runs_add_columns(ol_runs *runs, const ol_layout *layout,
                              const ol_value *const *columns, size_t count) {
  if (layout->key_width == 1 && layout->row_width == 1)
    return add_columns(runs, columns, layout->columns, count, 1, 1);
  return add_columns(runs, columns, layout->columns, count, layout->key_width, layout->row_width);
}
