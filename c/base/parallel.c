/* One pool for the process, which serves one job at a time. The caller starts on its job at once
 * and never waits for a thread that has not joined, so a slow wake-up costs nothing. */
#include "base/parallel.h"

#include <pthread.h>
#include <signal.h>
#include <stdbool.h>
#include <time.h>

enum { SPINS = 2000, WAIT_NANOSECONDS = 5000000, STACK_BYTES = 8 << 20 };

typedef struct job {
  ol_context *context;
  ol_task task;
  void *argument;
  size_t tasks;
  atomic_size_t next;
  _Atomic ol_status status;
  unsigned joined; /* workers so far, the caller included */
} job;

static struct {
  pthread_mutex_t lock;
  pthread_cond_t posted;
  pthread_cond_t left;
  atomic_flag taken;
  job *open; /* the job that threads may still join */
  atomic_uint generation;
  atomic_uint working;
  unsigned threads;
} pool = {.lock = PTHREAD_MUTEX_INITIALIZER,
          .posted = PTHREAD_COND_INITIALIZER,
          .left = PTHREAD_COND_INITIALIZER,
          .taken = ATOMIC_FLAG_INIT};

ol_status ol_poll(ol_context *context, unsigned worker) {
  if (atomic_load_explicit(&context->cancelled, memory_order_relaxed))
    return OL_CANCELLED;
  return worker == 0 && context->poll ? context->poll(context->host) : OL_OK;
}

/* The host's pending exception outranks any other failure. */
static void fail(job *work, ol_status status) {
  ol_status none = OL_OK;
  if (status == OL_RAISED)
    work->status = status;
  else
    atomic_compare_exchange_strong(&work->status, &none, status);
  work->context->cancelled = true;
}

static void run_tasks(job *work, unsigned worker) {
  for (size_t task = 0; (task = atomic_fetch_add(&work->next, 1)) < work->tasks;) {
    ol_status status = ol_poll(work->context, worker);
    if (status == OL_OK)
      status = work->task(work->argument, task, worker);
    if (status != OL_OK) {
      fail(work, status);
      return;
    }
  }
}

static void relax(void) {
#if defined(__x86_64__) || defined(__i386__)
  __builtin_ia32_pause();
#endif
}

static void *serve(void *unused) {
  (void)unused;
  for (unsigned seen = 0;;) {
    for (int i = 0; i < SPINS && pool.generation == seen; i++)
      relax();
    pthread_mutex_lock(&pool.lock);
    while (pool.generation == seen)
      pthread_cond_wait(&pool.posted, &pool.lock);
    seen = pool.generation;
    job *work = pool.open;
    if (work && work->joined < work->context->threads) {
      unsigned worker = work->joined++;
      pool.working++;
      pthread_mutex_unlock(&pool.lock);
      run_tasks(work, worker);
      pthread_mutex_lock(&pool.lock);
      pool.working--;
      pthread_cond_signal(&pool.left);
    }
    pthread_mutex_unlock(&pool.lock);
  }
  return NULL;
}

/* Fewer threads than wanted only make the work slower. Signals are left to the host's threads. */
static void start_threads(unsigned wanted) {
  pthread_attr_t attributes;
  if (pool.threads >= wanted || pthread_attr_init(&attributes) != 0)
    return;
  pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
  pthread_attr_setstacksize(&attributes, STACK_BYTES);
  sigset_t all;
  sigset_t before;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  for (pthread_t thread; pool.threads < wanted; pool.threads++)
    if (pthread_create(&thread, &attributes, serve, NULL) != 0)
      break;
  pthread_sigmask(SIG_SETMASK, &before, NULL);
  pthread_attr_destroy(&attributes);
}

static void post(job *work) {
  pthread_mutex_lock(&pool.lock);
  pool.open = work;
  if (work) {
    pool.generation++;
    pthread_cond_broadcast(&pool.posted);
  }
  pthread_mutex_unlock(&pool.lock);
}

static void wait_briefly(void) {
  struct timespec until;
  clock_gettime(CLOCK_REALTIME, &until);
  until.tv_nsec += WAIT_NANOSECONDS;
  until.tv_sec += until.tv_nsec / 1000000000;
  until.tv_nsec %= 1000000000;
  pthread_mutex_lock(&pool.lock);
  if (pool.working)
    pthread_cond_timedwait(&pool.left, &pool.lock, &until);
  pthread_mutex_unlock(&pool.lock);
}

static void wait_for_workers(job *work) {
  for (int i = 0; i < SPINS && pool.working; i++)
    relax();
  while (pool.working) {
    wait_briefly();
    ol_status status = ol_poll(work->context, 0);
    if (status != OL_OK)
      fail(work, status);
  }
}

ol_status ol_parallel(ol_context *context, size_t tasks, ol_task task, void *argument) {
  if (tasks < 2 || context->threads < 2 || atomic_flag_test_and_set(&pool.taken)) {
    for (size_t i = 0; i < tasks; i++) {
      OL_TRY(ol_poll(context, 0));
      OL_TRY(task(argument, i, 0));
    }
    return OL_OK;
  }
  job work = {.context = context, .task = task, .argument = argument, .tasks = tasks, .joined = 1};
  start_threads(context->threads - 1);
  post(&work);
  run_tasks(&work, 0);
  post(NULL);
  wait_for_workers(&work);
  context->cancelled = false;
  atomic_flag_clear(&pool.taken);
  return work.status;
}
