/* The libFuzzer target for the CSV reader. */
#include "csv_check.h"
#include "value/sweep.h"

#include <stdlib.h>

enum { SWEEP_VALUES = 1 << 16 };

static void forget(const ol_cell *cell) {
  (void)cell;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  static size_t rows;
  if (!paths_agree(data, size, &rows))
    abort();
  if (rows > SWEEP_VALUES) {
    ol_sweep_end(forget);
    rows = 0;
  }
  return 0;
}
