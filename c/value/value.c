/* The table of values. Cells lie in pages; hash tables, one for each shard of the hash, lead from
 * a term to its cell. Each thread takes cells from a range of its own, so values that are made
 * together get close numbers, and direct addressing works on them. */
#include "value/sweep.h"

#include "base/hash.h"
#include "base/spinlock.h"
#include "base/words.h"

#include <pthread.h>

enum { SHARD_BITS = 8, PAGE_CELLS = 1 << OL_PAGE_BITS, RANGE_CELLS = 64 };

ol_cell *ol_value_pages[((OL_NO_VALUE - OL_FIRST_INTERNED) >> OL_PAGE_BITS) + 1];

typedef struct slot {
  uint32_t hash;
  ol_value value; /* 0: free */
} slot;

typedef struct shard {
  _Alignas(64) ol_spinlock lock;
  slot *slots;
  size_t capacity;
  size_t count;
} shard;

/* A term to look up. `content` is the text or the parts, or NULL if `bits` is all there is. */
typedef struct term {
  ol_kind kind;
  size_t length;
  const void *content;
  size_t bytes;
  int64_t bits;
} term;

static shard shards[1 << SHARD_BITS];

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

static ol_status new_cell(const term *wanted, ol_value *value) {
  if (range.next == range.end || range.sweeps != sweeps)
    OL_TRY(claim_range());
  ol_cell *cell = ol_cell_of(range.next);
  cell->integer = wanted->bits;
  if (wanted->content) {
    char *copy = ol_alloc(wanted->bytes + 1, 1);
    if (!copy)
      return OL_NO_MEMORY;
    memcpy(copy, wanted->content, wanted->bytes);
    copy[wanted->bytes] = '\0';
    cell->text = copy;
  }
  cell->length = (uint32_t)wanted->length;
  cell->kind = (uint8_t)wanted->kind;
  *value = range.next++;
  return OL_OK;
}

static bool holds(const ol_cell *cell, const term *wanted) {
  if (cell->kind != wanted->kind || cell->length != wanted->length)
    return false;
  return wanted->content ? memcmp(cell->text, wanted->content, wanted->bytes) == 0
                         : cell->integer == wanted->bits;
}

static uint64_t hash_of(const term *wanted) {
  return wanted->content ? ol_hash_bytes(wanted->content, wanted->bytes)
                         : ol_hash_end(ol_hash_step(wanted->kind, (uint64_t)wanted->bits));
}

static ol_value search(const shard *part, uint32_t hash, const term *wanted) {
  size_t mask = part->capacity - 1;
  for (size_t i = hash & mask; part->capacity && part->slots[i].value; i = (i + 1) & mask)
    if (part->slots[i].hash == hash && holds(ol_cell_of(part->slots[i].value), wanted))
      return part->slots[i].value;
  return OL_NO_VALUE;
}

static void place(shard *part, slot entry) {
  size_t mask = part->capacity - 1;
  size_t i = entry.hash & mask;
  while (part->slots[i].value)
    i = (i + 1) & mask;
  part->slots[i] = entry;
}

static ol_status make_room(shard *part) {
  if (3 * (part->count + 1) <= 2 * part->capacity)
    return OL_OK;
  slot *old = part->slots;
  size_t old_capacity = part->capacity;
  size_t capacity = OL_MAX(2 * old_capacity, 8);
  slot *slots = ol_alloc_zeroed(capacity, sizeof *slots);
  if (!slots)
    return OL_NO_MEMORY;
  part->slots = slots;
  part->capacity = capacity;
  for (size_t i = 0; i < old_capacity; i++)
    if (old[i].value)
      place(part, old[i]);
  ol_free(old);
  return OL_OK;
}

static ol_status add(shard *part, uint32_t hash, const term *wanted, ol_value *value) {
  OL_TRY(make_room(part));
  OL_TRY(new_cell(wanted, value));
  place(part, (slot){hash, *value});
  part->count++;
  return OL_OK;
}

static ol_status look_up(const term *wanted, bool adding, ol_value *value) {
  if (wanted->length > UINT32_MAX)
    return OL_TOO_LARGE;
  uint64_t hash = hash_of(wanted);
  shard *part = &shards[hash >> (64U - SHARD_BITS)];
  ol_lock(&part->lock);
  *value = search(part, (uint32_t)hash, wanted);
  ol_status status = OL_OK;
  if (*value == OL_NO_VALUE && adding)
    status = add(part, (uint32_t)hash, wanted, value);
  ol_unlock(&part->lock);
  return status;
}

static ol_status make(term wanted, ol_value *value) {
  return look_up(&wanted, true, value);
}

static ol_value find(term wanted) {
  ol_value value = OL_NO_VALUE;
  (void)look_up(&wanted, false, &value);
  return value;
}

static term word_term(ol_kind kind, int64_t bits) {
  return (term){.kind = kind, .bits = bits};
}

static term float_term(double real) {
  int64_t bits = 0;
  memcpy(&bits, &real, sizeof bits);
  return word_term(OL_FLOAT, bits);
}

static term text_term(ol_kind kind, const char *text, size_t length) {
  return (term){.kind = kind, .length = length, .content = length ? text : "", .bytes = length};
}

static term compound_term(const ol_value *parts, size_t arity) {
  return (term){
      .kind = OL_COMPOUND, .length = arity, .content = parts, .bytes = (arity + 1) * sizeof *parts};
}

ol_status ol_make_integer(int64_t integer, ol_value *value) {
  if (!ol_fits_inline(integer))
    return make(word_term(OL_INTEGER, integer), value);
  *value = ol_inline(integer);
  return OL_OK;
}

ol_status ol_make_float(double real, ol_value *value) {
  return make(float_term(real), value);
}

ol_status ol_make_blob(uintptr_t handle, ol_value *value) {
  return make(word_term(OL_BLOB, (int64_t)handle), value);
}

ol_status ol_make_text(ol_kind kind, const char *text, size_t length, ol_value *value) {
  return make(text_term(kind, text, length), value);
}

ol_status ol_make_compound(const ol_value *parts, size_t arity, ol_value *value) {
  return make(compound_term(parts, arity), value);
}

ol_value ol_find_integer(int64_t integer) {
  return ol_fits_inline(integer) ? ol_inline(integer) : find(word_term(OL_INTEGER, integer));
}

ol_value ol_find_float(double real) {
  return find(float_term(real));
}

ol_value ol_find_blob(uintptr_t handle) {
  return find(word_term(OL_BLOB, (int64_t)handle));
}

ol_value ol_find_text(ol_kind kind, const char *text, size_t length) {
  return find(text_term(kind, text, length));
}

ol_value ol_find_compound(const ol_value *parts, size_t arity) {
  return find(compound_term(parts, arity));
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
static void drop_unmarked(shard *part) {
  size_t start = 0;
  while (start < part->capacity && part->slots[start].value)
    start++;
  for (size_t i = 1; i < part->capacity; i++) {
    slot *at = &part->slots[(start + i) & (part->capacity - 1)];
    slot entry = *at;
    at->value = 0;
    if (entry.value && ol_cell_of(entry.value)->marked)
      place(part, entry);
    else if (entry.value)
      part->count--;
  }
}

void ol_sweep_end(void (*release)(const ol_cell *cell)) {
  for (size_t i = 0; release && i < OL_COUNT(shards); i++)
    drop_unmarked(&shards[i]);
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
