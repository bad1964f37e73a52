/* Nodes as points, from the leading singular vectors, and their spectral
 * groups. */
#ifndef DIGOF_EMBEDDING_H
#define DIGOF_EMBEDDING_H

#include "embedded_matrix.h"

typedef struct {
  const layer_set *layers;
  embedded_form form;
  solver_settings settings;
  truncated_svd svd[2];    /* of each view */
  const int *component[2]; /* see find_components(); NULL unless needed */
  raising raised[2];
  enum { NOT_LOOKED_AT, IN_NOISE, STANDS_OUT } verdict[2][MAX_GROUPS];
} embedding;

/* As a side: each node by its vectors of both. */
enum { BOTH_SIDES = 2 };

typedef struct {
  int side, d, k, n_start;
  bool unit_rows; /* keep only each node's direction, not its degree */
  /* Layers together can tell more groups apart than the other side has. Up to
   * so many vectors are then used, as long as each stands out of the noise. */
  int most_d;
} spectral_request;

/* Finds the vectors for some requests, whose labels threads may then take at
 * once. */
void embedding_serve(context *ctx, embedding *space, int count,
                     const spectral_request *requests);

/* k-means on d singular vectors of one side. Returns the number of groups.
 * Nodes that were never observed join the largest. */
int spectral_labels(context *ctx, embedding *space, spectral_request request,
                    int *label);

#endif
