/* Nodes as points, from the leading singular vectors, and their spectral
 * groups. */
#ifndef DIGOF_EMBEDDING_H
#define DIGOF_EMBEDDING_H

#include "network.h"
#include "svd.h"

typedef struct {
  const network *net;
  /* Scale A by (degree + mean degree)^(-1/2) on both sides, so that hubs do not
   * take the leading vectors. The paper does not. */
  bool even_degrees;
  solver_settings settings;
  truncated_svd svd;
} embedding;

void embedding_grow(context *ctx, embedding *space, int d);

typedef struct {
  int side, d, k, n_start;
  bool unit_rows; /* keep only each node's direction, not its degree */
} spectral_request;

/* k-means on d singular vectors of one side. Returns the number of groups. */
int spectral_labels(context *ctx, embedding *space, spectral_request request,
                    int *label);

#endif
