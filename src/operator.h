/* All that a solver knows of a matrix: its sizes and its two products. */
#ifndef DIGOF_OPERATOR_H
#define DIGOF_OPERATOR_H

#include <stdbool.h>

#include "context.h"

typedef struct {
  int rows, columns;
  void *matrix;
  /* y = M x, or y = M' x. One operator serves one thread at a time. */
  void (*apply)(context *ctx, const void *matrix, bool transposed,
                const double *x, double *y);
  /* Spends time and memory to make later products faster. The operator is then
   * good only until the context's memory is rewound. With `may_round`,
   * products may be only as good as if x were in single precision. */
  void (*speed_up)(context *ctx, void *matrix, bool may_round);
} linear_operator;

/* One operator, or two on the same edges, of which the second reads them the
 * other way round. Speeding up either one speeds up both. */
typedef struct {
  int count;
  linear_operator op[2];
  /* y[0] = M0 x[0] and y[1] = M1' x[1], or the transposes, in one pass over the
   * edges. It takes the first one's `matrix`. */
  void (*apply_both)(context *ctx, const void *matrix, bool transposed,
                     const double *const x[2], double *const y[2]);
} operator_views;

/* Single precision moves sigma by a share of about 1e-7 at worst, so it serves
 * this tolerance or a looser one. */
#define ROUNDING_TOL 1e-6

/* A run that lasts this many steps is likely to last hundreds. */
enum { LONG_RUN = 24 };

/* A solver has converged when |M'M v - s^2 v| <= tol s^2, which puts s within a
 * share tol / 2 of a singular value. A step is one product each way. */
typedef struct {
  double tol;
  int max_steps;
} solver_settings;

typedef struct {
  double sigma;
  int steps;
  bool converged;
} solver_result;

/* The larger value of two, with the steps and the failures of both. */
solver_result larger_result(solver_result a, solver_result b);

/* A random unit vector, the same for the same seed and index. */
void start_vector(context *ctx, int index, int n, double *x);

/* Scales x to length 1, unless it is zero, and returns the length it had. */
double normalise(const context *ctx, int n, double *x);

/* Takes from x its parts along `count` orthonormal vectors. */
void project_out(const context *ctx, int n, const double *known, int count,
                 double *x);

/* Squared singular values this small are rounding error: the operators here
 * have entries of order 1 or cancel to nothing. */
#define NEGLIGIBLE_SQUARE 1e-24

#endif
