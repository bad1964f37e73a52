/* The Lanczos recurrence on M'M, run until its top Ritz pair converges.
 *
 * The basis is not reorthogonalised. Orthogonality is lost only toward pairs
 * that have converged (Paige 1980), which cannot move the top one, so sigma_1
 * costs three vectors of memory however many steps it takes. */
#ifndef DIGOF_LANCZOS_H
#define DIGOF_LANCZOS_H

#include "operator.h"

solver_result lanczos_sigma(context *ctx, const linear_operator *op,
                            solver_settings settings);

/* The larger sigma_1 of two operators, whose runs share their products. */
solver_result lanczos_larger_sigma(context *ctx, const operator_pair *pair,
                                   solver_settings settings);

/* The top right singular vector that is orthogonal to the `n_known` columns of
 * `known`. Squared singular values under `negligible` count as zero.
 * `crowded` says whether other values lie too close for the tolerance to tell
 * their vectors from this one. */
solver_result lanczos_vector(context *ctx, const linear_operator *op,
                             solver_settings settings, const double *known,
                             int n_known, double negligible, double *vector,
                             bool *crowded);

#endif
