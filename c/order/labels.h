/* Order maintenance: members arrive one by one, and each has a label at all times, so that two of
 * them compare in one step. An insertion may change labels, but never their order. */
#ifndef OL_ORDER_LABELS_H
#define OL_ORDER_LABELS_H

#include "base/words.h"

enum { OL_MAX_MEMBERS = 1U << 30U };

typedef struct ol_label_node {
  uint64_t label;
  uint32_t children[2]; /* node numbers; 0 for none */
  uint32_t size;        /* of the subtree */
  uint32_t member;      /* the first that was given this node */
} ol_label_node;

/* All zeros but for `compare` and `argument` is an empty one. */
typedef struct ol_labels {
  int (*compare)(const void *argument, uint32_t a, uint32_t b); /* may read labels */
  const void *argument;
  ol_label_node *nodes; /* node 0 is not used */
  size_t capacity;
  uint32_t count;
  uint32_t root;
  ol_words scratch;
} ol_labels;

/* Members that tie share a node. */
ol_status ol_labels_insert(ol_labels *labels, uint32_t member, uint32_t *node);

/* Makes the labels 0, 1, 2 and so on. No insertion may follow. */
ol_status ol_labels_finish(ol_labels *labels);

void ol_labels_free(ol_labels *labels);

#endif
