/* Calls on relations. A call copies its answers out first, so it holds nothing while it waits for
 * backtracking, and no change reaches it.
 *
 * An outlet shows one relation at a time to the calls of all threads. */
#include "swi/handle.h"

#include "base/spinlock.h"

typedef struct outlet {
  ol_spinlock lock;
  ol_relation_handle *shown; /* or NULL */
  atom_t blob;               /* of `shown`, registered */
} outlet;

typedef struct cursor {
  ol_rows answers;
  size_t next;
  bool selective;      /* not every answer unifies with the row */
  uint8_t arguments[]; /* for each column of the answers, its argument of the row, or 0 */
} cursor;

/* The relation that this thread is reading, for when a signal handler interrupts that. */
static _Thread_local const ol_relation_handle *reading;

bool ol_swi_await_readers(const ol_relation_handle *handle) {
  while (handle->relation->readers > 0 && reading != handle)
    sched_yield();
  return reading != handle;
}

static bool unify_answer(const uint8_t *arguments, const ol_value *values, size_t width, term_t row,
                         term_t argument) {
  for (size_t c = 0; c < width; c++) {
    if (arguments[c] == 0)
      continue;
    _PL_get_arg_sz(arguments[c], row, argument);
    if (!ol_swi_unify_value(argument, values[c]))
      return false;
  }
  return true;
}

static bool unify_next(const cursor *at, term_t row, term_t argument) {
  size_t width = at->answers.width;
  return unify_answer(at->arguments, at->answers.values + at->next * width, width, row, argument);
}

/* Moves on to an answer that unifies, and binds nothing. False on an exception. */
static bool skip_misfits(cursor *at, term_t row, term_t argument) {
  enum { POLL_ROWS = 1 << 14 };
  fid_t frame = PL_open_foreign_frame();
  for (; frame && at->next < at->answers.count; at->next++) {
    bool fits = unify_next(at, row, argument);
    if (PL_exception(0) || (at->next % POLL_ROWS == POLL_ROWS - 1 && ol_swi_poll(NULL) != OL_OK)) {
      PL_close_foreign_frame(frame);
      return false;
    }
    PL_rewind_foreign_frame(frame);
    if (fits)
      break;
  }
  if (frame)
    PL_close_foreign_frame(frame);
  return frame != 0;
}

static void close_cursor(cursor *at) {
  ol_rows_release(&at->answers);
  ol_free(at);
  ol_swi_leave();
}

/* The cursor stands at an answer that fits. Looks for the next one first, to leave no choice point
 * after the last. */
static foreign_t give_answer(cursor *at, term_t row, term_t argument) {
  size_t width = at->answers.width;
  const ol_value *values = at->answers.values + at->next++ * width;
  bool ok = (!at->selective || skip_misfits(at, row, argument)) &&
            unify_answer(at->arguments, values, width, row, argument);
  if (ok && at->next < at->answers.count)
    PL_retry_address(at);
  close_cursor(at);
  return ok;
}

/* A call's pattern, and where its open columns go. */
typedef struct query {
  ol_value pattern[OL_MAX_ARITY];
  uint8_t arguments[OL_MAX_ARITY];
  size_t open;
  bool selective;
  bool hopeless; /* it holds a term that no relation has */
} query;

static bool occurs_earlier(const query *call, term_t row, term_t variable) {
  for (size_t c = 0; c < call->open; c++)
    if (call->arguments[c]) {
      _PL_get_arg_sz(call->arguments[c], row, variable + 1);
      if (PL_compare(variable, variable + 1) == 0)
        return true;
    }
  return false;
}

/* The row's arguments are the last columns. `argument` is the first of two references. */
static bool read_query(query *call, term_t row, size_t columns, term_t argument) {
  size_t arity = 0;
  call->open = 0;
  call->selective = call->hopeless = false;
  if (!PL_get_name_arity_sz(row, NULL, &arity) || arity > columns)
    return PL_domain_error("row", row);
  for (size_t c = 0; c < columns; c++) {
    size_t position = c + arity < columns ? 0 : c + arity + 1 - columns;
    ol_status status = OL_UNDECIDED;
    if (position) {
      _PL_get_arg_sz(position, row, argument);
      status = ol_swi_read_value(argument, false, &call->pattern[c]);
    }
    if (status != OL_UNDECIDED && !ol_swi_status(status))
      return false;
    call->hopeless |= status == OL_OK && call->pattern[c] == OL_NO_VALUE;
    if (status == OL_OK)
      continue;
    call->selective |=
        position && (!PL_is_variable(argument) || occurs_earlier(call, row, argument));
    call->pattern[c] = OL_NO_VALUE;
    call->arguments[call->open++] = (uint8_t)position;
  }
  return true;
}

/* A small lookup needs neither threads nor a new bound on memory, and reading flags takes time. */
static ol_status find_answers(ol_relation_handle *handle, const query *call, ol_value *single,
                              ol_rows *answers) {
  ol_relation *relation = handle->relation;
  ol_status status =
      ol_relation_answers(NULL, relation, &handle->answers, call->pattern, single, answers);
  if (status != OL_UNDECIDED)
    return status;
  ol_context context;
  ol_swi_context(&context);
  const ol_relation_handle *outer = reading;
  reading = handle;
  status =
      ol_relation_answers(&context, relation, &handle->answers, call->pattern, single, answers);
  reading = outer;
  return status;
}

/* Takes over the answers and the open request. */
static foreign_t open_cursor(const query *call, ol_rows *answers, term_t row, term_t argument) {
  cursor *at = ol_alloc(1, sizeof *at + call->open);
  if (!at) {
    ol_rows_release(answers);
    ol_swi_leave();
    return ol_swi_status(OL_NO_MEMORY);
  }
  *at = (cursor){.answers = *answers, .selective = call->selective};
  memcpy(at->arguments, call->arguments, call->open);
  if ((!at->selective || skip_misfits(at, row, argument)) && at->next < at->answers.count)
    return give_answer(at, row, argument);
  close_cursor(at);
  return FALSE;
}

/* The caller has counted this thread among the handle's readers. */
static foreign_t start_call(ol_relation_handle *handle, term_t row) {
  query call;
  ol_value single[OL_MAX_ARITY];
  ol_rows answers = {0};
  term_t argument = PL_new_term_refs(2);
  ol_swi_enter();
  bool ok = argument && read_query(&call, row, handle->relation->arity, argument) &&
            !call.hopeless &&
            ol_swi_status_of(find_answers(handle, &call, single, &answers), handle->label);
  ol_relation_leave(handle->relation);
  if (ok && answers.values)
    return open_cursor(&call, &answers, row, argument);
  ok = ok && answers.count > 0 && unify_answer(call.arguments, single, call.open, row, argument);
  ol_swi_leave();
  return ok;
}

static foreign_t resume_call(control_t control, term_t row) {
  cursor *at = PL_foreign_context_address(control);
  term_t argument = PL_foreign_control(control) == PL_REDO ? PL_new_term_ref() : 0;
  if (argument)
    return give_answer(at, row, argument);
  close_cursor(at);
  return PL_foreign_control(control) == PL_PRUNED;
}

static foreign_t relation_row(term_t blob, term_t row, control_t control) {
  if (PL_foreign_control(control) != PL_FIRST_CALL)
    return resume_call(control, row);
  ol_relation_handle *handle = NULL;
  if (!ol_swi_get_handle(blob, &handle))
    return FALSE;
  ol_relation_enter(handle->relation);
  return start_call(handle, row);
}

static void show(outlet *place, ol_relation_handle *handle, atom_t blob) {
  if (blob)
    PL_register_atom(blob);
  ol_lock(&place->lock);
  atom_t before = place->blob;
  place->shown = handle;
  place->blob = blob;
  ol_unlock(&place->lock);
  if (before)
    PL_unregister_atom(before);
}

static int release_blob(atom_t blob) {
  outlet *place = PL_blob_data(blob, NULL, NULL);
  show(place, NULL, 0);
  ol_free(place);
  return TRUE;
}

static PL_blob_t blob_type = OL_SWI_BLOB_TYPE("ordlog_outlet", release_blob);

static outlet *get_outlet(term_t blob) {
  outlet *place = ol_swi_pointer_of(blob, &blob_type);
  if (!place)
    (void)PL_type_error(blob_type.name, blob);
  return place;
}

static foreign_t outlet_new(term_t blob) {
  outlet *place = ol_alloc_zeroed(1, sizeof *place);
  if (!place)
    return ol_swi_status(OL_NO_MEMORY);
  return ol_swi_unify_pointer(blob, place, &blob_type);
}

static foreign_t outlet_publish(term_t blob, term_t relation) {
  outlet *place = get_outlet(blob);
  ol_relation_handle *handle = NULL;
  atom_t atom = 0;
  if (!place || !ol_swi_get_handle(relation, &handle) || !PL_get_atom(relation, &atom))
    return FALSE;
  show(place, handle, atom);
  return TRUE;
}

static foreign_t outlet_withdraw(term_t blob) {
  outlet *place = get_outlet(blob);
  if (place)
    show(place, NULL, 0);
  return place != NULL;
}

/* A relation is marked as freed before its readers are awaited, so one of the two sees the other.
 */
static ol_relation_handle *join_readers(outlet *place) {
  ol_lock(&place->lock);
  ol_relation_handle *handle = place->shown;
  if (handle)
    ol_relation_enter(handle->relation);
  ol_unlock(&place->lock);
  if (!handle || !handle->freed)
    return handle;
  ol_relation_leave(handle->relation);
  return NULL;
}

static foreign_t published_row(term_t blob, term_t row, term_t fresh, control_t control) {
  int phase = PL_foreign_control(control);
  if (phase == PL_REDO && !PL_unify_bool(fresh, TRUE)) {
    close_cursor(PL_foreign_context_address(control));
    return FALSE;
  }
  if (phase != PL_FIRST_CALL)
    return resume_call(control, row);
  outlet *place = get_outlet(blob);
  ol_relation_handle *handle = place ? join_readers(place) : NULL;
  bool agreed = place && PL_unify_bool(fresh, handle != NULL);
  if (handle && agreed)
    return start_call(handle, row);
  if (handle)
    ol_relation_leave(handle->relation);
  return agreed;
}

void ol_swi_install_cursor(void) {
  const char *module = "ordlog_relation";
  PL_register_foreign_in_module(module, "relation_row", 2, relation_row, PL_FA_NONDETERMINISTIC);
  PL_register_foreign_in_module(module, "published_row", 3, published_row, PL_FA_NONDETERMINISTIC);
  PL_register_foreign_in_module(module, "outlet_new", 1, outlet_new, 0);
  PL_register_foreign_in_module(module, "outlet_publish", 2, outlet_publish, 0);
  PL_register_foreign_in_module(module, "outlet_withdraw", 1, outlet_withdraw, 0);
}
