#include "csv/cache.h"

#include "base/hash.h"
#include "base/memory.h"
#include "csv/number.h"

enum { WAYS = 4, LINE = 64, SHORT_TEXT = 11, FIRST_BITS = 6, MAX_BITS = 16 };

/* The last byte of `tail` holds the kind, which is never 0, and the length of a short text. */
typedef struct entry {
  uint64_t head;
  uint32_t tail;
  ol_value value;
} entry;

typedef struct ol_csv_bucket {
  entry entries[WAYS];
} bucket;

static inline uint64_t first_bytes(uint64_t word, size_t count) {
  static const uint64_t masks[] = {0,          0xFF,         0xFFFF,         0xFFFFFF,
                                   0xFFFFFFFF, 0xFFFFFFFFFF, 0xFFFFFFFFFFFF, 0xFFFFFFFFFFFFFF,
                                   UINT64_MAX};
  return word & masks[count];
}

static inline entry key_of(ol_kind kind, const char *text, size_t length) {
  uint32_t tag = (uint32_t)kind << 28U | (uint32_t)OL_MIN(length, SHORT_TEXT + 1) << 24U;
  if (length <= SHORT_TEXT) {
    size_t first = OL_MIN(length, 8);
    uint32_t rest = (uint32_t)first_bytes(ol_csv_load(text + 8), length - first);
    return (entry){first_bytes(ol_csv_load(text), first), tag | rest, 0};
  }
  uint64_t hash = length;
  for (size_t i = 0; i + 8 < length; i += 8)
    hash = ol_hash_step(hash, ol_csv_load(text + i));
  return (entry){hash ^ ol_csv_load(text + length - 8), tag, 0};
}

static inline bucket *bucket_of(const ol_csv_cache *cache, entry key) {
  uint64_t hash = ol_hash_step(ol_hash_step(0, key.head), key.tail);
  return &cache->buckets[hash >> (64 - cache->bits)];
}

/* 0, which is no interned value, if the key is not there. Where it is cannot be predicted, so this
 * does not branch. */
static inline ol_value look_up(const bucket *in, entry key) {
  ol_value value = 0;
  for (size_t i = WAYS; i-- > 0;) {
    const entry *known = &in->entries[i];
    uint64_t differs = (known->head ^ key.head) | (known->tail ^ key.tail);
    value ^= (value ^ known->value) & (0 - (ol_value)(differs == 0));
  }
  return value;
}

static void remember(bucket *in, entry known) {
  for (size_t i = WAYS - 1; i > 0; i--)
    in->entries[i] = in->entries[i - 1];
  in->entries[0] = known;
}

static ol_status make_room(ol_csv_cache *cache) {
  if (cache->block && (cache->bits == MAX_BITS || cache->misses <= (size_t)2 << cache->bits))
    return OL_OK;
  ol_csv_cache grown = {.bits = cache->block ? cache->bits + 2 : FIRST_BITS};
  char *block = ol_alloc_zeroed(((size_t)1 << grown.bits) + 1, sizeof(bucket));
  if (!block)
    return OL_NO_MEMORY;
  grown.block = block;
  grown.buckets = (bucket *)(block + (LINE - (uintptr_t)block % LINE));
  for (size_t i = 0; cache->block && i < (size_t)WAYS << cache->bits; i++) {
    entry known = cache->buckets[i / WAYS].entries[i % WAYS];
    if (known.tail != 0)
      remember(bucket_of(&grown, known), known);
  }
  ol_free(cache->block);
  *cache = grown;
  return OL_OK;
}

static inline bool has_text(ol_value value, const char *text, size_t length) {
  const ol_cell *cell = ol_cell_of(value);
  return cell->length == length && memcmp(cell->text, text, length) == 0;
}

/* The cells of a batch that the cache does not know. */
typedef struct strangers {
  size_t count;
  ol_term terms[OL_CSV_BATCH];
  entry keys[OL_CSV_BATCH];
  ol_value *places[OL_CSV_BATCH];
} strangers;

static inline void add_stranger(strangers *unknown, ol_term term, entry key, ol_value *place) {
  unknown->terms[unknown->count] = term;
  unknown->keys[unknown->count] = key;
  unknown->places[unknown->count++] = place;
}

static ol_status meet(ol_csv_cache *cache, strangers *unknown) {
  ol_value values[OL_CSV_BATCH];
  if (unknown->count == 0)
    return OL_OK;
  OL_TRY(ol_make_all(unknown->terms, unknown->count, values));
  for (size_t i = 0; i < unknown->count; i++) {
    entry key = unknown->keys[i];
    bucket *in = bucket_of(cache, key);
    key.value = *unknown->places[i] = values[i];
    if (look_up(in, key) != key.value) {
      remember(in, key);
      cache->misses++;
    }
  }
  return OL_OK;
}

ol_status ol_csv_intern(ol_csv_cache *cache, ol_kind kind, const char *text,
                        const ol_csv_cell *cells, size_t count, ol_value *values, size_t stride) {
  OL_TRY(make_room(cache));
  entry keys[OL_CSV_BATCH];
  bucket *buckets[OL_CSV_BATCH];
  for (size_t i = 0; i < count; i++) {
    keys[i] = key_of(kind, text + cells[i].start, ol_csv_cell_length(cells[i]));
    buckets[i] = bucket_of(cache, keys[i]);
    __builtin_prefetch(buckets[i]);
  }
  strangers unknown;
  unknown.count = 0;
  for (size_t i = 0; i < count; i++) {
    const char *start = text + cells[i].start;
    size_t length = ol_csv_cell_length(cells[i]);
    ol_value value = values[i * stride] = look_up(buckets[i], keys[i]);
    if (value == 0 || (length > SHORT_TEXT && !has_text(value, start, length)))
      add_stranger(&unknown, ol_text_term(kind, start, length), keys[i], &values[i * stride]);
  }
  return meet(cache, &unknown);
}

static inline entry word_key(const ol_csv_word *word) {
  return (entry){(uint64_t)word->integer, (uint32_t)word->kind << 28U, 0};
}

ol_status ol_csv_intern_words(ol_csv_cache *cache, const ol_csv_word *words, size_t count) {
  OL_TRY(make_room(cache));
  for (size_t i = 0; i < count; i++)
    __builtin_prefetch(bucket_of(cache, word_key(&words[i])));
  strangers unknown;
  unknown.count = 0;
  for (const ol_csv_word *word = words; word < words + count; word++) {
    entry key = word_key(word);
    *word->value = look_up(bucket_of(cache, key), key);
    if (*word->value == 0)
      add_stranger(&unknown, ol_word_term(word->kind, word->integer), key, word->value);
  }
  return meet(cache, &unknown);
}

void ol_csv_cache_release(ol_csv_cache *cache) {
  ol_free(cache->block);
  *cache = (ol_csv_cache){0};
}
