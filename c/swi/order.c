/* The foreign predicates that sort and rank. */
#include "swi/swi.h"

void ol_swi_install_order(void) {}
