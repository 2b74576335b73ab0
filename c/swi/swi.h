/* What the foreign predicates share. Functions that return bool return false with a Prolog
 * exception pending, except where they unify. All run on a Prolog thread. */
#ifndef OL_SWI_SWI_H
#define OL_SWI_SWI_H

#include "store/relation.h"

#include <SWI-Stream.h>
#include <SWI-Prolog.h>

/* Starts a request under the flags ordlog_threads and ordlog_max_memory. It needs no closing. */
void ol_swi_context(ol_context *context);

/* True for OL_OK. Otherwise raises the matching error, unless one is pending. */
bool ol_swi_status(ol_status status);

/* The value of a ground term, of any depth. */
bool ol_swi_get_value(term_t term, ol_value *value);
bool ol_swi_put_value(term_t term, ol_value value);
bool ol_swi_unify_value(term_t term, ol_value value);

/* The relation behind a handle. It lives at least as long as `term` refers to the handle. */
bool ol_swi_get_relation(term_t term, ol_relation **relation);

/* Each registers the predicates of one file. */
void ol_swi_install_relation(void);
void ol_swi_install_stratum(void);
void ol_swi_install_order(void);
void ol_swi_install_print(void);
void ol_swi_install_input(void);

#endif
