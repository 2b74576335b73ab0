/* From Prolog's flags and signals to a context, and from a status to Prolog's errors. */
#include "swi/handle.h"

#include <unistd.h>

static atom_t threads_flag;
static atom_t memory_flag;
static size_t half_of_ram;
static size_t cores;
static atomic_size_t polls_left; /* until one fails, for tests */

static size_t flag_or(atom_t flag, size_t otherwise) {
  int64_t value = 0;
  return PL_current_prolog_flag(flag, PL_INTEGER, &value) && value > 0 ? (size_t)value : otherwise;
}

ol_status ol_swi_poll(void *unused) {
  (void)unused;
  if (polls_left && atomic_fetch_sub(&polls_left, 1) == 1) {
    (void)PL_resource_error("ordlog_poll");
    return OL_RAISED;
  }
  return PL_handle_signals() < 0 ? OL_RAISED : OL_OK;
}

void ol_swi_context(ol_context *context) {
  size_t threads = flag_or(threads_flag, cores);
  *context =
      (ol_context){.threads = (unsigned)OL_MIN(threads, OL_MAX_THREADS), .poll = ol_swi_poll};
  ol_memory_set_limit(flag_or(memory_flag, half_of_ram));
}

static bool raise_resource_error(const char *resource, record_t growing) {
  term_t error = PL_new_term_refs(3);
  term_t context = error + 1;
  term_t label = error + 2;
  return error &&
         (!growing ||
          (PL_recorded(growing, label) &&
           PL_unify_term(context, PL_FUNCTOR_CHARS, "ordlog_growing", 1, PL_TERM, label))) &&
         PL_unify_term(error, PL_FUNCTOR_CHARS, "error", 2, PL_FUNCTOR_CHARS, "resource_error", 1,
                       PL_CHARS, resource, PL_TERM, context) &&
         PL_raise_exception(error);
}

bool ol_swi_status_of(ol_status status, record_t growing) {
  if (status == OL_OK || PL_exception(0))
    return status == OL_OK;
  switch (status) {
  case OL_NO_MEMORY:
    return raise_resource_error(ol_memory_limit_was_hit() ? "ordlog_max_memory" : "memory",
                                growing);
  case OL_ROUND_LIMIT:
    return raise_resource_error("ordlog_max_rounds", growing);
  case OL_TOO_LARGE:
    return raise_resource_error("ordlog_capacity", growing);
  default:
    return raise_resource_error("ordlog_internal", growing);
  }
}

bool ol_swi_status(ol_status status) {
  return status == OL_OK || ol_swi_status_of(status, ol_swi_growing_label());
}

static foreign_t machine(term_t core_count, term_t memory) {
  return PL_unify_uint64(core_count, cores) && PL_unify_uint64(memory, half_of_ram);
}

static foreign_t memory_used(term_t bytes) {
  return PL_unify_uint64(bytes, ol_memory_used()) != 0;
}

static foreign_t fail_allocation(term_t nth, term_t left) {
  size_t count = 0;
  return PL_get_size_ex(nth, &count) && PL_unify_uint64(left, ol_memory_fail_at(count));
}

static foreign_t fail_poll(term_t nth, term_t left) {
  size_t count = 0;
  return PL_get_size_ex(nth, &count) && PL_unify_uint64(left, atomic_exchange(&polls_left, count));
}

static foreign_t tuning_at(term_t number, term_t name, term_t old, term_t new) {
  size_t i = 0;
  const char *text = NULL;
  size_t *setting = PL_get_size_ex(number, &i) ? ol_tuning_at(i, &text) : NULL;
  if (!setting || !PL_unify_atom_chars(name, text) || !PL_unify_uint64(old, *setting))
    return FALSE;
  return (PL_is_variable(new) ? PL_unify(new, old) : PL_get_size_ex(new, setting)) != 0;
}

void ol_swi_install_request(void) {
  threads_flag = PL_new_atom("ordlog_threads");
  memory_flag = PL_new_atom("ordlog_max_memory");
  long pages = sysconf(_SC_PHYS_PAGES);
  half_of_ram = pages > 0 ? (size_t)pages / 2 * (size_t)sysconf(_SC_PAGESIZE) : INT64_MAX;
  cores = flag_or(PL_new_atom("cpu_count"), 1);
  PL_register_foreign_in_module("ordlog_foreign", "machine", 2, machine, 0);
  const char *module = "ordlog_relation";
  PL_register_foreign_in_module(module, "memory_used", 1, memory_used, 0);
  PL_register_foreign_in_module(module, "fail_allocation", 2, fail_allocation, 0);
  PL_register_foreign_in_module(module, "fail_poll", 2, fail_poll, 0);
  PL_register_foreign_in_module(module, "tuning_at", 4, tuning_at, 0);
}
