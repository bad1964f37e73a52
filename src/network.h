/* A network as the model reads it: by sender and by receiver alike. */
#ifndef DIGOF_NETWORK_H
#define DIGOF_NETWORK_H

#include <stdbool.h>

#include "packed.h"
#include "sliced.h"

/* Code is written for one side; `1 - side` is the other. */
enum { SENDERS = 0, RECEIVERS = 1 };

typedef enum { LAYOUT_AUTO, LAYOUT_SLICED, LAYOUT_PACKED } network_layout;

typedef struct {
  int n;
  sparse_rows edges; /* a row for each node of this side */
  double *degree;    /* summed values */
  packed_matrix packed;
  sliced_matrix sliced;
} network_side;

typedef struct {
  network_side side[2];
  bool one_mode; /* both sides are the same nodes; the diagonal is left out */
  bool counts;   /* edges have values: counts, or levels */
  bool packed;   /* which of the two layouts is built */
  int n_edges;
  double total; /* of all values */
} network;

/* `by_receiver` has sorted indices, and must outlive the network. Counts always
 * take the sliced layout. */
void network_build(context *ctx, const sparse_rows *by_receiver, bool one_mode,
                   network_layout layout, network *net);

/* Finds the degrees and the total from the edges. */
void network_count(context *ctx, network *net);

sparse_rows sparse_transpose(context *ctx, const sparse_rows *a);

/* The rough time of one product with the adjacency matrix. */
double network_product_ns(const context *ctx, const network *net);

#endif
