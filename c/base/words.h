/* Arrays of 32-bit words. */
#ifndef OL_BASE_WORDS_H
#define OL_BASE_WORDS_H

#include "base/memory.h"

#include <stdint.h>
#include <string.h>

/* For a function whose callers pass a constant width, so that each gets its own loop. */
#define OL_SPECIALISED static inline __attribute__((always_inline))

/* A growing array. All zeros is an empty one. */
typedef struct ol_words {
  uint32_t *items;
  size_t size;
  size_t capacity;
} ol_words;

/* Makes the array `count` words longer and returns the new ones, or NULL. `count` is above 0. */
static inline uint32_t *ol_words_extend(ol_words *words, size_t count) {
  size_t size = words->size + count;
  if (size > words->capacity &&
      ol_reserve(&words->items, &words->capacity, size, sizeof *words->items) != OL_OK)
    return NULL;
  words->size = size;
  return words->items + size - count;
}

static inline void ol_words_free(ol_words *words) {
  ol_free(words->items);
  *words = (ol_words){0};
}

/* Most copies are of a word or two, where a call of memcpy would cost more than the copy. */
static inline void ol_copy_words(uint32_t *to, const uint32_t *from, size_t count) {
  if (count > 8) {
    memcpy(to, from, count * sizeof *to);
  } else if (count >= 4) {
    memcpy(to, from, 4 * sizeof *to);
    memcpy(to + count - 4, from + count - 4, 4 * sizeof *to);
  } else if (count > 0) {
    to[0] = from[0];
    to[count / 2] = from[count / 2];
    to[count - 1] = from[count - 1];
  }
}

static inline ol_status ol_words_append(ol_words *words, const uint32_t *more, size_t count) {
  if (count == 0)
    return OL_OK;
  uint32_t *end = ol_words_extend(words, count);
  if (!end)
    return OL_NO_MEMORY;
  ol_copy_words(end, more, count);
  return OL_OK;
}

static inline bool ol_same_words(const uint32_t *a, const uint32_t *b, size_t count) {
  for (size_t i = 0; i < count; i++)
    if (a[i] != b[i])
      return false;
  return true;
}

/* Compares four words at a time, and branches on the length alone. */
static inline bool ol_has_word(const uint32_t *words, size_t count, uint32_t word) {
  typedef uint32_t four __attribute__((vector_size(16), aligned(4), may_alias));
  if (count < 4)
    return count > 0 &&
           ((words[0] == word) | (words[count / 2] == word) | (words[count - 1] == word));
  four hits = (four)(*(const four *)(words + count - 4) == word);
  for (size_t i = 0; i + 4 < count; i += 4)
    hits |= (four)(*(const four *)(words + i) == word);
  uint64_t halves[2];
  memcpy(halves, &hits, sizeof halves);
  return (halves[0] | halves[1]) != 0;
}

/* The position of `word`, or `count`. */
static inline size_t ol_find_word(const uint32_t *words, size_t count, uint32_t word) {
  enum { BLOCK = 64 };
  size_t i = 0;
  while (i + BLOCK <= count && !ol_has_word(words + i, BLOCK, word))
    i += BLOCK;
  while (i < count && words[i] != word)
    i++;
  return i;
}

#endif
