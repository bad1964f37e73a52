/* Several networks on the same nodes, each with the cells that were not
 * observed. An ordinary network is one layer with none. */
#ifndef DIGOF_LAYERS_H
#define DIGOF_LAYERS_H

#include "network.h"

/* A cell is observed when both its nodes are, and it is not a hole. */
typedef struct {
  network net;
  int left_out; /* the layers before it that a draw lacks, having no edge */
  const double *observed[2]; /* 1 or 0 for each node; NULL if all are */
  sparse_rows holes[2];      /* `start` is NULL if there are none */
  double nodes[2], cells;    /* that were observed */
  double seen[2];            /* the nodes among them that are not all holes */
  /* Whether more ties are returned than by chance, once edge_bounds.c knows. */
  enum { NOT_COUNTED, FEW_RETURNED, MANY_RETURNED } * ties;
} layer;

typedef struct {
  int count, n[2];
  bool one_mode;
  bool summed; /* an operator adds them up, and does not stack them */
  layer *at;
  double edges;
  double paper_scale[2]; /* of each view; 0 until residual.h has found it */
} layer_set;

/* Builds and completes every layer, of which only the receivers' edges and
 * holes, and `observed`, are set. */
void layers_build(context *ctx, layer_set *layers, network_layout layout);

/* Threads wait least when each takes whole layers, if those share out evenly.
 * Otherwise they should share the work on each layer. */
bool layers_share_evenly(const context *ctx, const layer_set *layers);

/* Completes a layer whose network, `observed` and receivers' holes are set. */
void layer_finish(context *ctx, layer *made);

/* A factor for node or edge i, where NULL stands for ones. */
static inline double factor_at(const double *factor, size_t i) {
  return factor == NULL ? 1 : factor[i];
}

static inline bool has_holes(const layer *one) {
  return one->holes[RECEIVERS].start != NULL;
}

double count_holes(const layer *one);

/* The share of a node's cells with observed nodes that were themselves
 * observed. */
double seen_share(const layer *one, int side, int node);

/* (degree + mean degree)^(-1/2) for each node of one side. That leaves a layer
 * the more noise the sparser it is, so one sparse layer would drown the rest.
 * `levelled` gives each the same noise, or less where it has few edges. */
double *degree_scale(context *ctx, const layer *one, int side, bool levelled);

/* Whether any layer observes this node. */
bool is_observed(const layer_set *layers, int side, int node);

/* For each node of a side, the first to which shared neighbours lead from it.
 */
int *find_components(context *ctx, const layer_set *layers, int side);

/* The rough time of one product with every layer. */
double layers_product_ns(const context *ctx, const layer_set *layers);

#endif
