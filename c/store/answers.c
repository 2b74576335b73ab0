#include "store/answers.h"

#include "order/sort.h"

typedef struct ol_cached_answers {
  struct ol_cached_answers *next;
  uint64_t hash;
  ol_rows rows;
  ol_value pattern[];
} cached;

void ol_answer_cache_init(ol_answer_cache *cache) {
  *cache = (ol_answer_cache){.lock = PTHREAD_MUTEX_INITIALIZER};
}

static void empty(ol_answer_cache *cache) {
  for (size_t i = 0; i < cache->bucket_count; i++)
    for (cached *entry = cache->buckets[i], *next = NULL; entry; entry = next) {
      next = entry->next;
      ol_rows_release(&entry->rows);
      ol_free(entry);
    }
  ol_free(cache->buckets);
  cache->buckets = NULL;
  cache->bucket_count = cache->count = 0;
}

void ol_answer_cache_clear(ol_answer_cache *cache) {
  pthread_mutex_lock(&cache->lock);
  empty(cache);
  pthread_mutex_unlock(&cache->lock);
}

static bool recall(ol_answer_cache *cache, const ol_relation *relation, const ol_value *pattern,
                   ol_rows *answers) {
  uint64_t hash = ol_hash_words(pattern, relation->width);
  pthread_mutex_lock(&cache->lock);
  if (cache->version != relation->version)
    empty(cache);
  cache->version = relation->version;
  cached *entry = cache->count ? cache->buckets[hash & (cache->bucket_count - 1)] : NULL;
  while (entry && !ol_same_words(entry->pattern, pattern, relation->width))
    entry = entry->next;
  if (entry) {
    ol_share(entry->rows.values);
    *answers = entry->rows;
  }
  pthread_mutex_unlock(&cache->lock);
  return entry != NULL;
}

static void link_entry(cached **buckets, size_t bucket_count, cached *entry) {
  entry->next = buckets[entry->hash & (bucket_count - 1)];
  buckets[entry->hash & (bucket_count - 1)] = entry;
}

static ol_status make_room(ol_answer_cache *cache) {
  if (cache->count < cache->bucket_count)
    return OL_OK;
  size_t bucket_count = OL_MAX(2 * cache->bucket_count, 8);
  cached **buckets = ol_alloc_zeroed(bucket_count, sizeof(cached *));
  if (!buckets)
    return OL_NO_MEMORY;
  for (size_t i = 0; i < cache->bucket_count; i++)
    for (cached *entry = cache->buckets[i], *next = NULL; entry; entry = next) {
      next = entry->next;
      link_entry(buckets, bucket_count, entry);
    }
  ol_free(cache->buckets);
  cache->buckets = buckets;
  cache->bucket_count = bucket_count;
  return OL_OK;
}

static ol_status store(ol_answer_cache *cache, const ol_value *pattern, size_t width,
                       const ol_rows *answers) {
  cached *entry = ol_alloc(1, sizeof *entry + width * sizeof *pattern);
  pthread_mutex_lock(&cache->lock);
  ol_status status = entry ? make_room(cache) : OL_NO_MEMORY;
  if (status == OL_OK) {
    *entry = (cached){.hash = ol_hash_words(pattern, width), .rows = *answers};
    ol_copy_words(entry->pattern, pattern, width);
    ol_share(answers->values);
    link_entry(cache->buckets, cache->bucket_count, entry);
    cache->count++;
  } else {
    ol_free(entry);
  }
  pthread_mutex_unlock(&cache->lock);
  return status;
}

static ol_status find_group(ol_context *context, ol_relation *relation, const ol_layout *layout,
                            const ol_value *pattern, const ol_group **group) {
  const ol_index *index = ol_relation_find_index(relation, layout);
  if (!index)
    OL_TRY(context ? ol_relation_index(context, relation, layout, &index) : OL_UNDECIDED);
  ol_value key[OL_MAX_ARITY];
  for (size_t k = 0; k < layout->key_width; k++)
    key[k] = pattern[layout->columns[k]];
  *group = ol_index_find(index, key, layout->key_width);
  return OL_OK;
}

static ol_status count_row(ol_context *context, ol_relation *relation, const ol_value *row,
                           size_t *count) {
  const ol_index *index = relation->indexes;
  while (index && index->layout.row_width != 1)
    index = index->next;
  ol_layout layout = {0};
  ol_layout_around(&layout, relation->width,
                   index ? index->layout.columns[relation->width - 1] : relation->width - 1);
  const ol_group *group = NULL;
  bool found = false;
  OL_TRY(find_group(context, relation, &layout, row, &group));
  OL_TRY(ol_group_has(group, row[layout.columns[layout.key_width]], &found));
  *count = found;
  return OL_OK;
}

/* Copies the group, or if there is none, the whole relation. */
static ol_status copy_rows(ol_context *context, ol_relation *relation, const ol_group *group,
                           ol_rows *answers) {
  if (!group && relation->flat.size == 0)
    return ol_relation_rows(context, relation, answers);
  answers->values = ol_alloc(answers->count, answers->width * sizeof(ol_value));
  if (!answers->values)
    return OL_NO_MEMORY;
  ol_copy_words(answers->values, group ? ol_group_rows(group) : relation->flat.items,
                answers->count * answers->width);
  return OL_OK;
}

ol_status ol_relation_answers(ol_context *context, ol_relation *relation, ol_answer_cache *cache,
                              const ol_value *pattern, ol_value *single, ol_rows *answers) {
  bool bound[OL_MAX_ARITY] = {false};
  for (size_t c = 0; c < relation->arity; c++)
    bound[c] = pattern[c] != OL_NO_VALUE;
  ol_layout layout;
  ol_layout_init(&layout, relation->arity, bound);
  *answers = (ol_rows){.count = relation->size, .width = layout.row_width};
  if (relation->size == 0 || relation->arity == 0)
    return OL_OK;
  if (layout.row_width == 0)
    return count_row(context, relation, pattern, &answers->count);
  const ol_group *group = NULL;
  if (layout.key_width > 0) {
    OL_TRY(find_group(context, relation, &layout, pattern, &group));
    answers->count = group->count;
  }
  if (group && group->count <= 1) {
    ol_copy_words(single, ol_group_rows(group), answers->count * answers->width);
    return OL_OK;
  }
  bool large = answers->count > ol_tuning.cached_answers;
  if (large && recall(cache, relation, pattern, answers))
    return OL_OK;
  if (large && !context)
    return OL_UNDECIDED;
  ol_context alone = {.threads = 1};
  context = context ? context : &alone;
  ol_status status = copy_rows(context, relation, group, answers);
  if (status == OL_OK)
    status = ol_sort_rows(context, answers);
  if (status == OL_OK && large)
    status = store(cache, pattern, relation->width, answers);
  if (status != OL_OK)
    ol_rows_release(answers);
  return status;
}
