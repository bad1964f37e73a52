#include "tridiagonal.h"

#include <float.h>
#include <math.h>

/* Laguerre's iteration on the characteristic polynomial. From above the largest
 * root it descends to it, cubically. The polynomial is the product of the
 * pivots of x I - T, so its log-derivatives are sums and cannot overflow. */
double tridiagonal_top_value(int n, const double *alpha, const double *beta) {
  double x = 0;
  for (int j = 0; j < n; j++) {
    const double disc =
        alpha[j] + (j > 0 ? beta[j - 1] : 0) + (j + 1 < n ? beta[j] : 0);
    x = disc > x ? disc : x;
  }
  for (int iteration = 0; iteration < 200; iteration++) {
    double inverse = 0, slope = 0, bend = 0, first = 0, second = 0;
    for (int j = 0; j < n; j++) {
      const double coupling = j > 0 ? beta[j - 1] * beta[j - 1] * inverse : 0;
      const double pivot = x - alpha[j] - coupling;
      if (pivot <= 0)
        return x;
      inverse = 1 / pivot;
      /* The pivot's two derivatives, each over the pivot. */
      bend = coupling * (bend - 2 * slope * slope) * inverse;
      slope = (1 + coupling * slope) * inverse;
      first += slope;
      second += slope * slope - bend;
    }
    const double spread = (n - 1.0) * (n * second - first * first);
    const double step = n / (first + sqrt(fmax(spread, 0)));
    x -= step;
    if (step <= 4 * DBL_EPSILON * x)
      break;
  }
  return x;
}

int tridiagonal_count_above(int n, const double *alpha, const double *beta,
                            double x) {
  int count = 0;
  double pivot = 1;
  for (int j = 0; j < n; j++) {
    pivot = x - alpha[j] - (j > 0 ? beta[j - 1] * beta[j - 1] / pivot : 0);
    count += pivot < 0;
  }
  return count;
}

double tridiagonal_value(int n, const double *alpha, const double *beta,
                         int j) {
  double value = 0, step = tridiagonal_top_value(n, alpha, beta);
  for (int bit = 0; bit < 40; bit++) {
    step /= 2;
    value += step * (tridiagonal_count_above(n, alpha, beta, value + step) > j);
  }
  return value;
}

/* Builds the eigenvector from a last entry of 1 toward the first. A converging
 * Ritz vector grows that way, which is the stable direction. */
double tridiagonal_last_entry(int n, const double *alpha, const double *beta,
                              double value) {
  double entry = 1, after = 0, square = 1;
  for (int j = n - 1; j > 0 && square < 1e200; j--) {
    const double before = ((value - alpha[j]) * entry - after) / beta[j - 1];
    after = beta[j - 1] * entry;
    entry = before;
    square += entry * entry;
  }
  return 1 / sqrt(square);
}

/* The square of the least residual is the least eigenvalue of (T - value)^2 +
 * beta^2 e e', with e the last axis. By the secular equation it is at most
 * residual^2 / (1 + beta^2 S), where S sums (last entry / distance from
 * value)^2 over T's other pairs. From a little above `value`, the sum over all
 * pairs is the last pivot's slope over its square, and the others' part is
 * under S. */
double tridiagonal_least_residual(int n, const double *alpha,
                                  const double *beta, double value,
                                  double residual) {
  const double above = 4, x = value + above * residual;
  double inverse = 0, slope = 0;
  for (int j = 0; j < n; j++) {
    const double coupling = j > 0 ? beta[j - 1] * beta[j - 1] * inverse : 0;
    const double pivot = x - alpha[j] - coupling;
    if (pivot <= 0)
      return residual;
    inverse = 1 / pivot;
    slope = (1 + coupling * slope) * inverse;
  }
  const double others =
      beta[n - 1] * beta[n - 1] * slope * inverse - 1 / (above * above);
  return residual / sqrt(1 + fmax(others, 0));
}

/* The bound of Chebyshev, Markov and Stieltjes: one over the sum of the squares
 * of the recurrence's polynomials at x. */
double tridiagonal_mass_above(int n, const double *alpha, const double *beta,
                              double x) {
  double entry = 1, before = 0, square = 1;
  for (int j = 0; j < n && square < 1e200; j++) {
    const double next = ((x - alpha[j]) * entry - before) / beta[j];
    if (!(next > 0))
      return 1;
    before = beta[j] * entry;
    entry = next;
    square += entry * entry;
  }
  return 1 / square;
}
