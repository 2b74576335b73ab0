#ifndef OL_BASE_CLOCK_H
#define OL_BASE_CLOCK_H

#include <time.h>

/* From some fixed moment in the past. */
static inline double ol_seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

#endif
