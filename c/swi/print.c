/* The foreign predicates that print patterns. */
#include "swi/swi.h"

void ol_swi_install_print(void) {}
