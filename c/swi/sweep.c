/* When values are collected: only while no request is open in any thread, so that the relations and
 * the plans hold all that are in use. */
#include "swi/handle.h"

#include "value/sweep.h"

#include <sched.h>

enum { WORDS_PER_VALUE = 32, PATIENT_OFFERS = 256 };

static ol_root roots = {&roots, &roots, NULL};
static pthread_mutex_t roots_lock = PTHREAD_MUTEX_INITIALIZER;
static atomic_size_t requests;
static atomic_bool sweeping;
static atomic_size_t last_work; /* of the last sweep, in values: the next waits for as many */
static atomic_size_t released, offers; /* since the last sweep */

void ol_swi_enter(void) {
  for (requests++; sweeping; requests++) {
    requests--;
    while (sweeping)
      sched_yield();
  }
}

void ol_swi_leave(void) {
  requests--;
}

void ol_swi_add_root(ol_root *root) {
  pthread_mutex_lock(&roots_lock);
  root->previous = &roots;
  root->next = roots.next;
  root->next->previous = roots.next = root;
  pthread_mutex_unlock(&roots_lock);
}

void ol_swi_remove_root(ol_root *root) {
  pthread_mutex_lock(&roots_lock);
  root->previous->next = root->next;
  root->next->previous = root->previous;
  pthread_mutex_unlock(&roots_lock);
}

static ol_status sweep(void) {
  size_t words = 0;
  ol_status status = OL_OK;
  pthread_mutex_lock(&roots_lock);
  for (ol_root *root = roots.next; status == OL_OK && root != &roots; root = root->next)
    status = root->mark(root, &words);
  pthread_mutex_unlock(&roots_lock);
  ol_sweep_end(status == OL_OK ? ol_swi_release_value : NULL);
  released = offers = 0;
  last_work = words / WORDS_PER_VALUE + (ol_value_end() - OL_FIRST_INTERNED) / 2;
  return status;
}

static bool sweep_if_alone(void) {
  if (atomic_exchange(&sweeping, true))
    return false;
  bool swept = requests == 0 && sweep() == OL_OK;
  sweeping = false;
  return swept;
}

void ol_swi_note_released(size_t words) {
  released += words;
}

/* Values that were only just loaded are all in use. Those that no row ever held are found in time.
 */
void ol_swi_offer_sweep(void) {
  size_t made = ol_values_since_sweep();
  size_t least = ol_tuning.sweep_values;
  bool likely = ++offers > PATIENT_OFFERS || released > made / 4 || ol_memory_is_scarce();
  if (requests == 0 && (least == 0 ? made > 0 : likely && made > OL_MAX(least, last_work)))
    (void)sweep_if_alone();
}

static foreign_t sweep_values(void) {
  return sweep_if_alone();
}

void ol_swi_install_sweep(void) {
  PL_register_foreign_in_module("ordlog_relation", "sweep_values", 0, sweep_values, 0);
}
