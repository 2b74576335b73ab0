/* A scapegoat tree, in which a node's label spells its path from the root. No node lies deeper than
 * twice the bit length of the count, so a path fits a label, and bounds the recursion. */
#include "order/labels.h"

#include "order/ranges.h"

#define ROOT_LABEL ((uint64_t)1 << 63U)

static uint64_t child_label(uint64_t label, bool right) {
  uint64_t step = (label & -label) / 2;
  return right ? label + step : label - step;
}

/* Writes the subtree's nodes in order, and returns their end. */
// NOLINTNEXTLINE(misc-no-recursion)
static uint32_t *list_nodes(const ol_label_node *nodes, uint32_t node, uint32_t *out) {
  for (; node != 0; node = nodes[node].children[1]) {
    out = list_nodes(nodes, nodes[node].children[0], out);
    *out++ = node;
  }
  return out;
}

// NOLINTNEXTLINE(misc-no-recursion)
static uint32_t balanced(ol_label_node *nodes, const uint32_t *list, uint32_t size,
                         uint64_t label) {
  if (size == 0)
    return 0;
  uint32_t half = size / 2;
  ol_label_node *middle = &nodes[list[half]];
  middle->label = label;
  middle->size = size;
  middle->children[0] = balanced(nodes, list, half, child_label(label, false));
  middle->children[1] = balanced(nodes, list + half + 1, size - half - 1, child_label(label, true));
  return list[half];
}

static const uint32_t *listed(ol_labels *labels, uint32_t node) {
  labels->scratch.size = 0;
  uint32_t *list = ol_words_extend(&labels->scratch, labels->nodes[node].size);
  if (list)
    list_nodes(labels->nodes, node, list);
  return list;
}

/* Rebuilds the lowest subtree on the path that is too high for its size. */
static ol_status rebalance(ol_labels *labels, uint32_t *const *path, unsigned depth) {
  unsigned top = depth;
  while (top > 0 && depth - top < 2 * ol_bit_length(labels->nodes[*path[top]].size))
    top--;
  const ol_label_node old = labels->nodes[*path[top]];
  const uint32_t *list = listed(labels, *path[top]);
  if (!list)
    return OL_NO_MEMORY;
  *path[top] = balanced(labels->nodes, list, old.size, old.label);
  return OL_OK;
}

ol_status ol_labels_insert(ol_labels *labels, uint32_t member, uint32_t *node) {
  if (labels->count + 1 >= OL_MAX_MEMBERS)
    return OL_TOO_LARGE;
  OL_TRY(ol_reserve(&labels->nodes, &labels->capacity, labels->count + 2, sizeof *labels->nodes));
  uint32_t *path[64] = {&labels->root}; /* the links that lead to the new node */
  unsigned depth = 0;
  uint64_t label = ROOT_LABEL;
  for (; (*node = *path[depth]) != 0; depth++) {
    int order = labels->compare(labels->argument, member, labels->nodes[*node].member);
    if (order == 0)
      return OL_OK;
    path[depth + 1] = &labels->nodes[*node].children[order > 0];
    label = child_label(label, order > 0);
  }
  *node = *path[depth] = ++labels->count;
  labels->nodes[*node] = (ol_label_node){label, {0, 0}, 1, member};
  for (unsigned i = 0; i < depth; i++)
    labels->nodes[*path[i]].size++;
  bool too_deep = depth > 0 && depth >= 2 * ol_bit_length(labels->count);
  return too_deep ? rebalance(labels, path, depth) : OL_OK;
}

ol_status ol_labels_finish(ol_labels *labels) {
  if (labels->count == 0)
    return OL_OK;
  const uint32_t *list = listed(labels, labels->root);
  for (uint32_t i = 0; list && i < labels->count; i++)
    labels->nodes[list[i]].label = i;
  return list ? OL_OK : OL_NO_MEMORY;
}

void ol_labels_free(ol_labels *labels) {
  ol_free(labels->nodes);
  ol_words_free(&labels->scratch);
}
