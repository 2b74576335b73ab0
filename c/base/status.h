/* How the core reports failure. Nothing in it aborts, prints or jumps. */
#ifndef OL_BASE_STATUS_H
#define OL_BASE_STATUS_H

typedef enum ol_status {
  OL_OK = 0,
  OL_NO_MEMORY,   /* the allocator or the memory limit refused */
  OL_RAISED,      /* a call into the host raised; the host holds the exception */
  OL_CANCELLED,   /* a task stopped because another one failed */
  OL_TOO_LARGE,   /* a count no longer fits the storage format */
  OL_ROUND_LIMIT, /* the fixpoint passed its bound on rounds */
  OL_OVER_BUDGET, /* the fixpoint passed the caller's bound on work */
  OL_UNDECIDED,   /* a plan met a value that it was not made for */
  OL_BAD_INPUT,   /* the callee has filled in a description of the fault */
} ol_status;

/* Returns from the enclosing function unless `call` gives OL_OK. */
#define OL_TRY(call)                                                                               \
  do {                                                                                             \
    ol_status ol_tried_ = (call);                                                                  \
    if (ol_tried_ != OL_OK)                                                                        \
      return ol_tried_;                                                                            \
  } while (0)

#define OL_MIN(a, b) ((a) < (b) ? (a) : (b))
#define OL_MAX(a, b) ((a) > (b) ? (a) : (b))
#define OL_COUNT(array) (sizeof(array) / sizeof((array)[0]))

#endif
