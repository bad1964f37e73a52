/* The Lanczos recurrence on M'M, run until its top Ritz pair converges.
 *
 * The basis is not reorthogonalised. Orthogonality is lost only toward pairs
 * that have converged (Paige 1980), which cannot move the top one, so sigma_1
 * costs three vectors of memory however many steps it takes. */
#ifndef DIGOF_LANCZOS_H
#define DIGOF_LANCZOS_H

#include "operator.h"

/* The top singular value; of two views, the larger. */
solver_result lanczos_sigma(context *ctx, const operator_views *views,
                            solver_settings settings);

/* For the top right singular vector that is orthogonal to the `n_known` columns
 * of `known`. Squared singular values under `negligible` count as zero. */
typedef struct {
  solver_settings settings;
  const double *known;
  int n_known;
  double negligible;
  double *vector;
  solver_result result; /* a search that starts converged is left out */
  /* Other values lie too close for the tolerance to tell their vectors from
   * this one. */
  bool crowded;
} vector_search;

/* Takes a search for each view. */
void lanczos_vectors(context *ctx, const operator_views *views,
                     vector_search *search);

/* Whether the value that a search would find lies apart from the mass of the
 * rest. It uses neither the search's `vector` nor its `settings`. */
bool lanczos_stands_out(context *ctx, const linear_operator *op,
                        vector_search search);

#endif
