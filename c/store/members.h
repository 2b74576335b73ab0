/* Adding members to a group without repeats: the inner loop of every fixpoint. */
#ifndef OL_STORE_MEMBERS_H
#define OL_STORE_MEMBERS_H

#include "store/group.h"

/* One thread's working memory. All zeros is ready for use. */
typedef struct ol_scratch {
  uint32_t *slots; /* a member's low bits pick its slot, which holds its high bits and a stamp */
  uint32_t mask;
  uint32_t stamp; /* of the group at hand; it fits the mask, and is not 0 */
  ol_words fresh;
} ol_scratch;

void ol_scratch_free(ol_scratch *scratch);

/* Appends those of the candidates that the group lacks. On failure it has some of them. */
ol_status ol_add_members(ol_scratch *scratch, ol_pool *pool, ol_group *group,
                         const ol_value *candidates, size_t count);

#endif
