/* What the foreign predicates share. Functions that return bool return false with a Prolog
 * exception pending, except where they unify. All run on a Prolog thread. */
#ifndef OL_SWI_SWI_H
#define OL_SWI_SWI_H

#include "store/relation.h"

#include <SWI-Stream.h>

#include <SWI-Prolog.h>

/* A request is the time in which a foreign predicate holds values. None is collected then. */
void ol_swi_enter(void);
void ol_swi_leave(void);
static inline void ol_swi_leave_scope(const ol_context *context) {
  (void)context;
  ol_swi_leave();
}

/* Fills in a context from the flags ordlog_threads and ordlog_max_memory. */
void ol_swi_context(ol_context *context);

/* Declares the context `name`, and makes the rest of the block a request. */
#define OL_SWI_REQUEST(name)                                                                       \
  __attribute__((cleanup(ol_swi_leave_scope))) ol_context name;                                    \
  ol_swi_enter();                                                                                  \
  ol_swi_context(&(name))

/* Handles signals: the poll of every context. */
ol_status ol_swi_poll(void *unused);

/* True for OL_OK. Otherwise raises the matching error, unless one is pending. */
bool ol_swi_status(ol_status status);

/* Likewise, and a resource error names `growing`, the label of a relation. */
bool ol_swi_status_of(ol_status status, record_t growing);

/* The value of a ground term, of any depth. */
bool ol_swi_get_value(term_t term, ol_value *value);
bool ol_swi_put_value(term_t term, ol_value value);
bool ol_swi_unify_value(term_t term, ol_value value);

/* Like ol_swi_get_value, but OL_UNDECIDED for a term that is not ground. Unless `adding`, it makes
 * no value, and gives OL_NO_VALUE for a term that no relation can hold. */
ol_status ol_swi_read_value(term_t term, bool adding, ol_value *value);

/* Drops the host's hold on an atom or blob whose value is collected. */
void ol_swi_release_value(const ol_cell *cell);

/* The relation behind a handle. It lives at least as long as `term` refers to the handle. */
bool ol_swi_get_relation(term_t term, ol_relation **relation);

/* Each registers the predicates of one file. */
void ol_swi_install_request(void);
void ol_swi_install_relation(void);
void ol_swi_install_cursor(void);
void ol_swi_install_stratum(void);
void ol_swi_install_host(void);
void ol_swi_install_sweep(void);
void ol_swi_install_order(void);
void ol_swi_install_print(void);
void ol_swi_install_input(void);
void ol_swi_install_output(void);

#endif
