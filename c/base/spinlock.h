/* A lock for a few instructions at a time. All zeros is unlocked. */
#ifndef OL_BASE_SPINLOCK_H
#define OL_BASE_SPINLOCK_H

#include <sched.h>
#include <stdatomic.h>
#include <stdbool.h>

typedef atomic_bool ol_spinlock;

static inline void ol_lock(ol_spinlock *lock) {
  enum { SPINS = 200 };
  while (atomic_exchange_explicit(lock, true, memory_order_acquire))
    for (unsigned tries = 0; atomic_load_explicit(lock, memory_order_relaxed);)
      if (++tries > SPINS)
        sched_yield();
}

static inline void ol_unlock(ol_spinlock *lock) {
  atomic_store_explicit(lock, false, memory_order_release);
}

#endif
