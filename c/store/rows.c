#include "store/rows.h"

#include "base/memory.h"

void ol_rows_release(ol_rows *rows) {
  if (!rows->borrowed)
    ol_free(rows->values);
  *rows = (ol_rows){.width = rows->width};
}
