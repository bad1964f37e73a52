/* What retuning a node would gain, a group to a lane, for kernel_loops.h. */

TARGET static void add_weight_gains(size_t n, double shape, double now,
                                    const double *score, double *gain) {
  for (size_t g = 0; g < n; g += LANES) {
    const vec divisor = vec_max((now - vec_load(score + g)) * (1 / shape) + 1.0,
                                vec_splat(LEAST_DIVISOR));
    vec_store(gain + g, vec_fma(divisor - 1.0 - vec_log(divisor),
                                vec_splat(shape), vec_load(gain + g)));
  }
}

TARGET static void add_tie_gains(const edge_batch *ties, const double *edges,
                                 const double *cells, int width, double *gain) {
  const vec bonus = vec_splat(ties->bonus), half = bonus * 0.5;
  for (int g = 0; g < width; g += LANES) {
    vec product = vec_splat(1), linear = vec_splat(0);
    for (int t = 0; t < ties->count; t++) {
      const size_t at = (size_t)ties->row[t] * width + g;
      const vec x = vec_load(cells + at) * -ties->scale[t];
      product *= vec_fma(vec_fma(x, half, bonus), x, vec_splat(1));
      linear =
          vec_fma(vec_load(edges + at), vec_splat(ties->excess[t]), linear);
    }
    vec_store(gain + g, vec_fma(vec_log(product) - linear,
                                vec_splat(ties->factor), vec_load(gain + g)));
  }
}

/* The least rate keeps the quotient clear of 0 / 0. */
TARGET static void add_bound_gains(const edge_batch *edges, const double *cells,
                                   int width, double *gain) {
  for (int g = 0; g < width; g += LANES) {
    vec chances = vec_splat(1), rates = chances, linear = vec_splat(0);
    for (int t = 0; t < edges->count; t++) {
      const size_t at = (size_t)edges->row[t] * width + g;
      const vec x = vec_load(cells + at) * -edges->scale[t] + 1e-6;
      chances *= 1.0 - exp_negative(-x);
      rates *= x;
      linear = vec_fma(x, vec_splat(edges->excess[t]), linear);
    }
    vec_store(gain + g, vec_fma(vec_log(chances / rates) + linear,
                                vec_splat(edges->factor), vec_load(gain + g)));
  }
}
