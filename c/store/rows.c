#include "store/rows.h"

#include "base/memory.h"

void ol_rows_release(ol_rows *rows) {
  ol_free(rows->values);
  *rows = (ol_rows){.width = rows->width};
}
