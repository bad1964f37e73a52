/* Nodes as points, from the leading singular vectors, and their spectral
 * groups. With layers these are the eigenvectors of the sum of A A' (or A' A)
 * less its diagonal, in which layers cannot cancel (Su, Guo, Chang and Yang
 * 2024). A hole takes its layer's mean; with layers, an unobserved row
 * takes its layer's mean row. */
#ifndef DIGOF_EMBEDDING_H
#define DIGOF_EMBEDDING_H

#include "layer_matrix.h"

typedef struct {
  const layer_set *layers;
  /* Scale A by degree_scale() on both sides, so that hubs do not take the
   * leading vectors. The paper does not. */
  bool even_degrees;
  /* It serves the paper's rules, whose matrix keeps its empty diagonal unless
   * that lies far below the other cells of counts or levels. */
  bool papers;
  solver_settings settings;
  truncated_svd svd[2];    /* of each view */
  const int *component[2]; /* see find_components(); NULL unless needed */
} embedding;

void embedding_grow(context *ctx, embedding *space, int d);

/* As a side: each node by its vectors of both. */
enum { BOTH_SIDES = 2 };

typedef struct {
  int side, d, k, n_start;
  bool unit_rows; /* keep only each node's direction, not its degree */
} spectral_request;

/* k-means on d singular vectors of one side. Returns the number of groups.
 * Nodes that were never observed join the largest. */
int spectral_labels(context *ctx, embedding *space, spectral_request request,
                    int *label);

#endif
