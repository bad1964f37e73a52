#include "residual.h"

#include <math.h>

/* 1 / sqrt(n - 1) in a one-mode network, as in the paper. */
static double noise_scale(const network *net) {
  const int left_out = net->one_mode ? 1 : 0;
  return 2 / (sqrt(net->side[SENDERS].n - left_out) +
              sqrt(net->side[RECEIVERS].n - left_out));
}

block_matrix residual_matrix(context *ctx, const network *net,
                             const cell_law *law, const block_model *model) {
  const bool weighted = model->weight[SENDERS] != NULL;
  const size_t blocks = (size_t)model->groups[0].k * model->groups[1].k;
  const double scale = noise_scale(net);
  double *const weight = NEW(ctx, double, blocks);
  double *const shift = NEW(ctx, double, blocks);
  for (size_t b = 0; b < blocks; b++) {
    const double mean = model->mean[b];
    const double variance = mean * law->dispersion(mean);
    weight[b] = variance > 0 ? scale / sqrt(variance) : 0;
    shift[b] = mean * weight[b];
  }
  block_matrix m = {.net = net,
                    .groups = {model->groups[0], model->groups[1]},
                    .edge_weight = weight,
                    .shift = shift};
  for (int s = 0; weighted && s < 2; s++) {
    const int n = net->side[s].n;
    double *const root = NEW(ctx, double, n), *const inverse =
                                                  NEW(ctx, double, n);
    for (int i = 0; i < n; i++) {
      root[i] = sqrt(model->weight[s][i]);
      inverse[i] = root[i] > 0 ? 1 / root[i] : 0;
    }
    m.shift_scale[s] = root;
    m.edge_scale[s] = inverse;
  }
  return m;
}
