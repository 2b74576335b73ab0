/* Prolog's handles for relations and strata. Each is a blob that points to one of these, which
 * lives until the blob is collected; freeing it earlier only empties it. */
#ifndef OL_SWI_HANDLE_H
#define OL_SWI_HANDLE_H

#include "eval/stratum.h"
#include "store/answers.h"
#include "swi/terms.h"

/* Membership of the list of all that hold values. */
typedef struct ol_root {
  struct ol_root *previous, *next;
  ol_status (*mark)(struct ol_root *root, size_t *words);
} ol_root;

void ol_swi_add_root(ol_root *root);
void ol_swi_remove_root(ol_root *root);

/* Notes that relations gave up this many words. */
void ol_swi_note_released(size_t words);

/* Collects unused values if many are likely, and no request is open. A sweep cannot be interrupted,
 * so it is offered before new work, not while an exception unwinds. */
void ol_swi_offer_sweep(void);

typedef struct ol_relation_handle {
  ol_root root;
  ol_relation *relation;
  record_t label;
  atomic_bool freed;
  ol_answer_cache answers;
  size_t sampled_size; /* when `distinct` was estimated */
  size_t *distinct;
} ol_relation_handle;

/* Raises for a handle that was freed. */
bool ol_swi_get_handle(term_t term, ol_relation_handle **handle);
bool ol_swi_is_handle(term_t term, ol_relation_handle **handle);

/* Waits for the readers of other threads. False, raising nothing, if this thread is one itself. */
bool ol_swi_await_readers(const ol_relation_handle *handle);

typedef struct ol_stratum_handle {
  ol_root root;
  ol_stratum stratum;
  record_t *rules;              /* for the planner */
  ol_relation_handle **handles; /* of the targets, and then of all other relations in the rules */
  size_t handle_count;
  record_t relations; /* keeps their blobs alive */
  bool freed;
  /* During a run: */
  bool running;
  struct ol_stratum_handle *outer; /* the run that this thread started this one from */
  term_t progress;                 /* a closure, or 0 */
  double next_progress;
} ol_stratum_handle;

extern const ol_host ol_swi_host;

/* The poll of a run, whose host is its handle. */
ol_status ol_swi_poll_run(void *handle);

/* The label of what grows in this thread's innermost run, or NULL. */
record_t ol_swi_growing_label(void);

/* Whether a rule that this thread is in the middle of reads or derives the relation. */
bool ol_swi_is_in_use(const ol_relation *relation);

/* Builds a plan from its term. On failure, `*plan` is still to be freed. */
bool ol_swi_get_plan(term_t term, ol_plan **plan);

/* Handles are ordered by identity: Prolog would compare what they point to. */
static inline int ol_swi_compare_blobs(atom_t a, atom_t b) {
  return (a > b) - (a < b);
}

static inline int ol_swi_write_blob(IOSTREAM *stream, atom_t blob, int flags) {
  (void)flags;
  PL_blob_t *type = NULL;
  const void *pointer = PL_blob_data(blob, NULL, &type);
  return Sfprintf(stream, "<%s>(%p)", type->name, pointer) >= 0;
}

#define OL_SWI_BLOB_TYPE(type_name, release_function)                                              \
  {                                                                                                \
    .magic = PL_BLOB_MAGIC, .flags = PL_BLOB_NOCOPY, .name = (type_name),                          \
    .release = (release_function), .compare = ol_swi_compare_blobs, .write = ol_swi_write_blob     \
  }

/* A blob of such a type for `pointer`, and back. */
static inline bool ol_swi_unify_pointer(term_t term, void *pointer, PL_blob_t *type) {
  return PL_unify_blob(term, pointer, 1, type);
}

static inline void *ol_swi_pointer_of(term_t term, const PL_blob_t *type) {
  void *pointer = NULL;
  PL_blob_t *actual = NULL;
  return PL_get_blob(term, &pointer, NULL, &actual) && actual == type ? pointer : NULL;
}

#endif
