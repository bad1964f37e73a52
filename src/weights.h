/* The posterior of node weights.
 *
 * A weight is measured against the mean degree of all nodes, never against its
 * own group's, so a node can change group without changing weight. Groups are
 * then told apart by where their edges go. How many they have counts only
 * through the classes of weight_prior.h, from which a group that differs in
 * nothing else can gain nothing.
 *
 * That is a poor bound where groups differ in degree and nodes hardly do. For
 * those, a spec can centre the weights on 1 in each group. The classes then say
 * nothing of groups, and a merge changes the weights. */
#ifndef DIGOF_WEIGHTS_H
#define DIGOF_WEIGHTS_H

#include "soft_model.h"

/* The weight of a node whose edges are mostly all but certain lags: their
 * bounds hold it back, so that tunings move it in short steps. */
static inline bool is_lagging(const layer_tuning *tuning, int side, int i) {
  return tuning->side[side].lag[i] > 2;
}

/* Such weights in one layer, on both sides. */
int count_lagging(const soft_model *model, const soft_fit *fit, int l);

/* In proportion to degree, with no classes. */
void start_weights(const soft_model *model, soft_fit *fit);

/* The variance of node i's weight over its squared mean, as a Gamma law with
 * the same mean cube has it. It is never quite 0. */
double weight_spread(const layer_tuning *tuning, int side, int i);

/* Multiplies node i's weight in one layer. */
void scale_weight(const layer_tuning *tuning, int side, int i, double by);

/* Sets the model's prior, with at most so many classes. */
void choose_weight_prior(context *ctx, soft_model *model, const soft_fit *fit,
                         int classes);

/* The fit's tables are stale afterwards. */
void tune_weights(context *ctx, const soft_model *model, soft_fit *fit);

/* How closely the groups of one side follow the classes' shares. */
void tune_class_strength(context *ctx, const soft_model *model, int side,
                         soft_fit *fit);

#endif
