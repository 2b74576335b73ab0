/* Hashing. All 64 bits of a result are usable. */
#ifndef OL_BASE_HASH_H
#define OL_BASE_HASH_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define OL_GOLDEN 0x9E3779B97F4A7C15U

static inline uint64_t ol_hash_step(uint64_t hash, uint64_t word) {
  hash = (hash ^ word) * OL_GOLDEN;
  return hash ^ (hash >> 32U);
}

static inline uint64_t ol_hash_end(uint64_t hash) {
  return ol_hash_step(hash, 0);
}

static inline uint64_t ol_hash_words(const uint32_t *words, size_t count) {
  uint64_t hash = 0;
  size_t i = 0;
#pragma GCC unroll 1
  for (; i + 2 <= count; i += 2)
    hash = ol_hash_step(hash, (uint64_t)words[i + 1] << 32U | words[i]);
  if (i < count)
    hash = ol_hash_step(hash, words[i]);
  return ol_hash_end(hash);
}

static inline uint64_t ol_hash_bytes(const void *bytes, size_t length) {
  const unsigned char *next = bytes;
  uint64_t hash = ol_hash_step(0, length);
  uint64_t word = 0;
  for (; length >= sizeof word; length -= sizeof word, next += sizeof word) {
    memcpy(&word, next, sizeof word);
    hash = ol_hash_step(hash, word);
  }
  for (word = 0; length > 0; length--)
    word = word << 8U | next[length - 1];
  return ol_hash_end(ol_hash_step(hash, word));
}

/* The least power of two that is at least `count`. */
static inline size_t ol_power_of_two(size_t count) {
  return count < 2 ? 1 : (size_t)1 << (unsigned)(64 - __builtin_clzll(count - 1));
}

#endif
