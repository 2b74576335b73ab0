#include "swi/swi.h"

__attribute__((visibility("default"))) install_t install_ordlog(void);

install_t install_ordlog(void) {
  ol_swi_install_request();
  ol_swi_install_relation();
  ol_swi_install_cursor();
  ol_swi_install_stratum();
  ol_swi_install_host();
  ol_swi_install_sweep();
  ol_swi_install_order();
  ol_swi_install_print();
  ol_swi_install_input();
  ol_swi_install_output();
}
