/* Gamma laws of node weights, a node to a lane, for kernel_loops.h. */

TARGET static void add_weight_evidence(gamma_weights nodes, double *logit) {
  const double rate = nodes.shape / nodes.mean;
  for (size_t i = 0; i < nodes.n; i += LANES)
    vec_store(logit + i, vec_load(logit + i) -
                             (vec_load(nodes.count + i) + nodes.shape) *
                                 vec_log(vec_load(nodes.exposure + i) + rate));
}

TARGET static void add_weight_moments(gamma_weights nodes, const double *share,
                                      weight_moments *sums) {
  vec counts = vec_splat(0), exposures = counts, excess = counts,
      scale = counts;
  for (size_t i = 0; i < nodes.n; i += LANES) {
    const vec count = vec_load(nodes.count + i);
    const vec exposure = vec_load(nodes.exposure + i);
    const vec mean = exposure * nodes.mean, gap = count - mean;
    const vec precision = nodes.shape / (mean + nodes.shape);
    const vec mass = vec_load(share + i) * precision;
    const vec squared = mass * precision;
    counts = vec_fma(mass, count, counts);
    exposures = vec_fma(mass, exposure, exposures);
    excess = vec_fma(squared, gap * gap - count, excess);
    scale = vec_fma(squared, mean * mean, scale);
  }
  sums->count += vec_sum(counts);
  sums->exposure += vec_sum(exposures);
  sums->excess += vec_sum(excess);
  sums->scale += vec_sum(scale);
}

TARGET static void add_weight_means(gamma_weights nodes, const double *share,
                                    double *mean, double *cube,
                                    double *log_scale) {
  const double rate = nodes.shape / nodes.mean;
  for (size_t i = 0; i < nodes.n; i += LANES) {
    const vec shape = vec_load(nodes.count + i) + nodes.shape;
    const vec scale = 1.0 / (vec_load(nodes.exposure + i) + rate);
    const vec part = vec_load(share + i), own = part * scale * shape;
    vec_store(mean + i, vec_load(mean + i) + own);
    vec_store(cube + i,
              vec_fma(own * scale * scale, (shape + 1.0) * (shape + 2.0),
                      vec_load(cube + i)));
    if (log_scale != NULL)
      vec_store(log_scale + i,
                vec_fma(part, vec_log(scale), vec_load(log_scale + i)));
  }
}

TARGET static void softmax_columns(int rows, size_t n, size_t step, double *x,
                                   double *log_normaliser) {
  for (size_t i = 0; i < n; i += LANES) {
    const size_t end = i + rows * step;
    vec most = vec_splat(-INFINITY), sum = vec_splat(0);
    for (size_t at = i; at < end; at += step)
      most = vec_max(most, vec_load(x + at));
    for (size_t at = i; at < end; at += step) {
      const vec odds = exp_negative(vec_load(x + at) - most);
      vec_store(x + at, odds);
      sum += odds;
    }
    const vec scale = 1.0 / sum;
    for (size_t at = i; at < end; at += step)
      vec_store(x + at, vec_load(x + at) * scale);
    vec_store(log_normaliser + i, most + vec_log(sum));
  }
}
