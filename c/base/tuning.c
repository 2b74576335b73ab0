#include "base/tuning.h"

#include "base/status.h"

#define INITIAL(name, initial) .name = (initial),
ol_tunings ol_tuning = {OL_TUNINGS(INITIAL)};

size_t *ol_tuning_at(size_t i, const char **name) {
#define ENTRY(name, initial) {#name, &ol_tuning.name},
  static const struct {
    const char *name;
    size_t *setting;
  } entries[] = {OL_TUNINGS(ENTRY)};
  if (i >= OL_COUNT(entries))
    return NULL;
  *name = entries[i].name;
  return entries[i].setting;
}
