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

/* A twisted factorisation: pivots from both ends meet where the vector is
 * largest, and it is built outward from there, the stable direction. */
void tridiagonal_top_vector(int n, const double *alpha, const double *beta,
                            double value, double *vector, double *work) {
  const double least = DBL_EPSILON * value + DBL_MIN;
  double *const down = vector, *const up = work;
  for (int j = 0, r = n - 1; j < n; j++, r--) {
    down[j] = value - alpha[j];
    up[r] = value - alpha[r];
    if (j > 0) {
      down[j] -= beta[j - 1] * beta[j - 1] / down[j - 1];
      up[r] -= beta[r] * beta[r] / up[r + 1];
    }
    down[j] = fabs(down[j]) < least ? least : down[j];
    up[r] = fabs(up[r]) < least ? least : up[r];
  }
  int peak = 0;
  double smallest = INFINITY;
  for (int j = 0; j < n; j++) {
    const double twist = fabs(down[j] + up[j] - (value - alpha[j]));
    if (twist < smallest) {
      smallest = twist;
      peak = j;
    }
  }
  vector[peak] = 1;
  for (int j = peak - 1; j >= 0; j--)
    vector[j] = vector[j + 1] * (beta[j] / down[j]);
  for (int j = peak + 1; j < n; j++)
    vector[j] = vector[j - 1] * (beta[j - 1] / up[j]);

  double square = 0;
  for (int j = 0; j < n; j++)
    square += vector[j] * vector[j];
  const double scale = 1 / sqrt(square);
  for (int j = 0; j < n; j++)
    vector[j] *= scale;
}
