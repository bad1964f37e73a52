/* log Gamma and its derivative for x > 0, by Stirling's series, good to 1e-11.
 * Refinement calls them for every block at every sweep, from any thread; the C
 * library's lgamma() is slower and writes to a global. */
#ifndef DIGOF_SPECIAL_H
#define DIGOF_SPECIAL_H

#include <math.h>

static inline double log_gamma(double x) {
  double rising = 1;
  if (x < 8) {
    const double ends = x * (x + 7);
    rising = ends * (ends + 6) * (ends + 10) * (ends + 12);
    x += 8;
  }
  const double r = 1 / x, s = r * r;
  const double series =
      r * (1.0 / 12 - s * (1.0 / 360 - s * (1.0 / 1260 - s / 1680)));
  const double shifted = (x - 0.5) * log(x) - x + 0.9189385332046728 + series;
  return rising == 1 ? shifted : shifted - log(rising);
}

static inline double log_gamma_slope(double x) {
  double steps = 0;
  if (x < 8) {
    const double ends = x * (x + 7);
    steps = (2 * x + 7) *
            (1 / ends + 1 / (ends + 6) + 1 / (ends + 10) + 1 / (ends + 12));
    x += 8;
  }
  const double r = 1 / x, s = r * r;
  const double series =
      s * (1.0 / 12 - s * (1.0 / 120 - s * (1.0 / 252 - s / 240)));
  return log(x) - 0.5 * r - series - steps;
}

#endif
