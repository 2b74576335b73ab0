/* The table of values. Cells lie in pages; hash tables, one for each shard of the hash, lead from
 * a term to its cell. Each thread takes cells from a range of its own, so values that are made
 * together get close numbers, and direct addressing works on them.
 *
 * Only adding takes a shard's lock. A hash table that was outgrown stays until the next sweep, for
 * the threads that may still be searching it. */
#include "value/sweep.h"

#include "base/hash.h"
#include "base/spinlock.h"
#include "base/words.h"

#include <pthread.h>

enum { SHARD_BITS = 8, PAGE_CELLS = 1 << OL_PAGE_BITS, RANGE_CELLS = 64, BATCH = 64 };

ol_cell *ol_value_pages[((OL_NO_VALUE - OL_FIRST_INTERNED) >> OL_PAGE_BITS) + 1];

/* A slot is 0, or half of a term's hash above its value. */
typedef struct table {
  struct table *outgrown;
  size_t mask;
  _Atomic uint64_t slots[];
} table;

typedef struct shard {
  _Alignas(64) ol_spinlock lock;
  size_t count;
} shard;

static shard shards[1 << SHARD_BITS];
static _Atomic(table *) tables[1 << SHARD_BITS];

static pthread_mutex_t ranges_lock = PTHREAD_MUTEX_INITIALIZER;
static ol_value unclaimed = OL_FIRST_INTERNED; /* no thread's range reaches this far */
static _Atomic ol_value end = OL_FIRST_INTERNED;
static atomic_size_t claimed; /* cells, since the last sweep */
static unsigned sweeps;       /* a sweep takes back all ranges */

static _Thread_local struct {
  ol_value next, end;
  unsigned sweeps;
} range;

static ol_status extend_table(void) {
  if (end > OL_NO_VALUE - RANGE_CELLS)
    return OL_TOO_LARGE;
  ol_cell **page = &ol_value_pages[(end - OL_FIRST_INTERNED) >> OL_PAGE_BITS];
  if (!*page && !(*page = ol_alloc_zeroed(PAGE_CELLS, sizeof **page)))
    return OL_NO_MEMORY;
  end += RANGE_CELLS;
  return OL_OK;
}

static ol_status claim_range(void) {
  pthread_mutex_lock(&ranges_lock);
  while (unclaimed < end && ol_cell_of(unclaimed)->kind != OL_UNUSED)
    unclaimed++;
  ol_status status = unclaimed < end ? OL_OK : extend_table();
  range.next = unclaimed;
  while (unclaimed < end && unclaimed - range.next < RANGE_CELLS &&
         ol_cell_of(unclaimed)->kind == OL_UNUSED)
    unclaimed++;
  range.end = unclaimed;
  claimed += range.end - range.next;
  range.sweeps = sweeps;
  pthread_mutex_unlock(&ranges_lock);
  return status;
}

static bool has_content(ol_kind kind) {
  return kind != OL_INTEGER && kind != OL_FLOAT && kind != OL_BLOB;
}

static size_t content_bytes(const ol_term *term) {
  return term->kind == OL_COMPOUND ? (term->length + 1) * sizeof(ol_value) : term->length;
}

static ol_status new_cell(const ol_term *term, ol_value *value) {
  if (term->length > UINT32_MAX)
    return OL_TOO_LARGE;
  if (range.next == range.end || range.sweeps != sweeps)
    OL_TRY(claim_range());
  ol_cell *cell = ol_cell_of(range.next);
  cell->integer = term->bits;
  if (term->content) {
    size_t bytes = content_bytes(term);
    char *copy = ol_alloc(bytes + 1, 1);
    if (!copy)
      return OL_NO_MEMORY;
    memcpy(copy, term->content, bytes);
    copy[bytes] = '\0';
    cell->text = copy;
  }
  cell->length = (uint32_t)term->length;
  cell->kind = (uint8_t)term->kind;
  *value = range.next++;
  return OL_OK;
}

static bool holds(const ol_cell *cell, const ol_term *term) {
  if (cell->kind != term->kind || cell->length != term->length)
    return false;
  return term->content ? memcmp(cell->text, term->content, content_bytes(term)) == 0
                       : cell->integer == term->bits;
}

static uint64_t hash_of(const ol_term *term) {
  return term->content ? ol_hash_bytes(term->content, content_bytes(term))
                       : ol_hash_end(ol_hash_step(term->kind, (uint64_t)term->bits));
}

static size_t shard_of(uint64_t hash) {
  return hash >> (64U - SHARD_BITS);
}

static uint64_t slot_at(const table *in, size_t i) {
  return atomic_load_explicit(&in->slots[i & in->mask], memory_order_acquire);
}

/* The value of `term`, or without one, the first whose hash agrees. */
static ol_value search(uint64_t hash, const ol_term *term) {
  const table *in = atomic_load_explicit(&tables[shard_of(hash)], memory_order_acquire);
  uint64_t slot = 0;
  for (size_t i = (uint32_t)hash; in && (slot = slot_at(in, i)); i++)
    if (slot >> 32U == (uint32_t)hash && (!term || holds(ol_cell_of((ol_value)slot), term)))
      return (ol_value)slot;
  return OL_NO_VALUE;
}

static void place(table *in, uint64_t slot) {
  size_t i = slot >> 32U;
  while (slot_at(in, i))
    i++;
  atomic_store_explicit(&in->slots[i & in->mask], slot, memory_order_release);
}

static ol_status make_room(size_t number) {
  table *old = tables[number];
  if (old && 3 * (shards[number].count + 1) <= 2 * old->mask)
    return OL_OK;
  size_t slots = old ? 2 * (old->mask + 1) : 8;
  table *grown = ol_alloc_zeroed(1, sizeof *grown + slots * sizeof(uint64_t));
  if (!grown)
    return OL_NO_MEMORY;
  grown->outgrown = old;
  grown->mask = slots - 1;
  for (size_t i = 0; old && i <= old->mask; i++)
    if (slot_at(old, i))
      place(grown, slot_at(old, i));
  tables[number] = grown;
  return OL_OK;
}

static ol_status add(uint64_t hash, const ol_term *term, ol_value *value) {
  size_t number = shard_of(hash);
  OL_TRY(make_room(number));
  OL_TRY(new_cell(term, value));
  place(tables[number], hash << 32U | *value);
  shards[number].count++;
  return OL_OK;
}

static ol_status make_hashed(uint64_t hash, const ol_term *term, ol_value *value) {
  *value = search(hash, term);
  if (*value != OL_NO_VALUE)
    return OL_OK;
  ol_lock(&shards[shard_of(hash)].lock);
  *value = search(hash, term);
  ol_status status = *value == OL_NO_VALUE ? add(hash, term, value) : OL_OK;
  ol_unlock(&shards[shard_of(hash)].lock);
  return status;
}

ol_status ol_make(ol_term term, ol_value *value) {
  return make_hashed(hash_of(&term), &term, value);
}

ol_value ol_find(ol_term term) {
  return search(hash_of(&term), &term);
}

/* Fetches the slots, then the cells, then their contents. */
static ol_status make_batch(const ol_term *terms, size_t count, ol_value *values) {
  uint64_t hashes[BATCH];
  for (size_t i = 0; i < count; i++) {
    hashes[i] = hash_of(&terms[i]);
    const table *in = tables[shard_of(hashes[i])];
    if (in)
      __builtin_prefetch(&in->slots[hashes[i] & in->mask]);
  }
  for (size_t i = 0; i < count; i++) {
    values[i] = search(hashes[i], NULL);
    if (values[i] != OL_NO_VALUE)
      __builtin_prefetch(ol_cell_of(values[i]));
  }
  for (size_t i = 0; i < count; i++)
    if (values[i] != OL_NO_VALUE && terms[i].content)
      __builtin_prefetch(ol_cell_of(values[i])->text);
  for (size_t i = 0; i < count; i++)
    OL_TRY(make_hashed(hashes[i], &terms[i], &values[i]));
  return OL_OK;
}

ol_status ol_make_all(const ol_term *terms, size_t count, ol_value *values) {
  for (size_t done = 0; done < count; done += BATCH)
    OL_TRY(make_batch(terms + done, OL_MIN(count - done, BATCH), values + done));
  return OL_OK;
}

ol_value ol_value_end(void) {
  return end;
}

size_t ol_values_since_sweep(void) {
  return claimed;
}

static ol_status mark_all(const ol_value *values, size_t count, ol_words *compounds) {
  for (size_t i = 0; i < count; i++) {
    if (ol_is_inline(values[i]) || ol_cell_of(values[i])->marked)
      continue;
    ol_cell_of(values[i])->marked = true;
    if (ol_kind_of(values[i]) == OL_COMPOUND)
      OL_TRY(ol_words_append(compounds, &values[i], 1));
  }
  return OL_OK;
}

ol_status ol_sweep_mark(const ol_value *values, size_t count) {
  ol_words compounds = {0};
  ol_status status = mark_all(values, count, &compounds);
  while (status == OL_OK && compounds.size > 0) {
    const ol_cell *cell = ol_cell_of(compounds.items[--compounds.size]);
    status = mark_all(cell->parts, (size_t)cell->length + 1, &compounds);
  }
  ol_words_free(&compounds);
  return status;
}

/* Starts behind a free slot, so that an entry placed again lands where the pass has been. */
static void drop_unmarked(shard *part, table *in) {
  size_t start = 0;
  while (slot_at(in, start))
    start++;
  for (size_t i = start + 1; i <= start + in->mask; i++) {
    uint64_t slot = atomic_exchange_explicit(&in->slots[i & in->mask], 0, memory_order_relaxed);
    if (slot && ol_cell_of((ol_value)slot)->marked)
      place(in, slot);
    else if (slot)
      part->count--;
  }
  for (table *old = NULL; (old = in->outgrown); ol_free(old))
    in->outgrown = old->outgrown;
}

void ol_sweep_end(void (*release)(const ol_cell *cell)) {
  for (size_t i = 0; release && i < OL_COUNT(shards); i++)
    if (tables[i])
      drop_unmarked(&shards[i], tables[i]);
  for (ol_value value = OL_FIRST_INTERNED; value < end; value++) {
    ol_cell *cell = ol_cell_of(value);
    if (release && !cell->marked && cell->kind != OL_UNUSED) {
      release(cell);
      if (has_content((ol_kind)cell->kind))
        ol_free((void *)cell->text);
      cell->kind = OL_UNUSED;
      cell->host = 0;
    }
    cell->marked = false;
  }
  unclaimed = OL_FIRST_INTERNED;
  claimed = 0;
  sweeps++;
}
