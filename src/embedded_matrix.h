/* The matrix whose leading singular vectors place the nodes. With layers these
 * are the eigenvectors of the sum of A A' (or A' A) less its diagonal, in which
 * layers cannot cancel (Su, Guo, Chang and Yang 2024), once each is on one
 * scale. A hole takes the mean that its two nodes' degrees give; with layers,
 * so does an unobserved row. */
#ifndef DIGOF_EMBEDDED_MATRIX_H
#define DIGOF_EMBEDDED_MATRIX_H

#include "layer_matrix.h"

typedef struct {
  /* Scale A by degree_scale() on both sides, so that hubs do not take the
   * leading vectors. The paper does not. */
  bool even_degrees;
  /* It serves the paper's rules, whose matrix keeps its empty diagonal unless
   * that lies far below the other cells of counts or levels. */
  bool papers;
} embedded_form;

/* In place of taking a view's diagonal away, all of it is raised to its largest
 * entry, and every eigenvalue by as much. */
typedef struct {
  double by, times_typical;
} raising;

operator_views embedded_matrix(context *ctx, const layer_set *layers,
                               embedded_form form, raising raised[2]);

#endif
