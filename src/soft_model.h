/* A model ready for variational Bayes, and the state of one fit of it.
 *
 * Memberships change at every turn (refine.h). The rest is tuned now and then:
 * node weights (weights.h), and the bound on each edge (edge_bounds.h). Any
 * tuning gives a lower bound on the evidence; a fresh one gives a closer one.
 */
#ifndef DIGOF_SOFT_MODEL_H
#define DIGOF_SOFT_MODEL_H

#include "labels.h"
#include "layers.h"
#include "mixture.h"
#include "weight_prior.h"

enum { SPREADS = 5 };

/* What the reverse of an edge is. */
enum { NOT_RETURNED, RETURNED, UNKNOWN };

typedef struct {
  const layer *data;
  double power; /* of its likelihood */
  int channel;  /* its first; the others are its levels from the second on */
  int levels;   /* 1 unless it has levels of weight */
  double **reached[2];    /* for each such level: 0 or 1 for each edge */
  unsigned char *reverse; /* of each sent edge; NULL unless ties are returned */
  /* The returned edges of each node, by their places in either side's order. */
  int *tie_start, *tie_edge[2];
  bool any_unknown;   /* in `reverse` */
  bool bounded;       /* each edge has a bound of its own */
  size_t first_tuned; /* where its numbers start in a fit's `tuned` */
} soft_layer;

typedef struct {
  const layer_set *layers;
  model_spec spec;
  soft_layer *layer;
  const block_prior *priors; /* of each channel, for each spread */
  mixture mix;               /* its tuned fields are left to each fit */
  const edge_bound *bounds;
  /* Where EM starts. With `one_prior`, both sides share a node's class. */
  weight_prior weight_prior[2];
  bool one_prior, tunes;
  size_t tuned;
  double constant; /* the part of the evidence that no fit changes */
  double *ones;
  double *work; /* done so far: a rough time, the same on every machine */
  double work_for_nat; /* gains that cost more than this are not pursued */
} soft_model;

/* An array that grows with the groups. */
typedef struct {
  size_t room;
  double *at;
} buffer;

typedef struct {
  int k, width;
  buffer member;     /* a row of `width` for each node */
  buffer likelihood; /* likewise, from this side's cells alone */
  buffer node_classes, group_classes;
  double size[MAX_GROUPS];
  /* With related roles, -E log(likelihood). */
  double entropy;
  int classes;
  double class_share[MOST_CLASSES], class_strength;
} soft_side;

typedef struct {
  arena *memory; /* holds the buffers */
  soft_side side[2];
  buffer blocks; /* ks x kr totals by rows, for each stretch */
  buffer tuned;
  int next_side;
  int spread; /* which of the blocks' priors */
  double role_prior, pair_entropy;
  double edges_evidence, weights_evidence; /* what the tuning adds */
  double evidence;
  double damping; /* the share of the way that a sweep leaves; see damped.h */
  bool hasty;     /* it has not settled; see refine.h */
} soft_fit;

/* One layer's tuning, within a fit. An array that it lacks is NULL. */
typedef struct {
  double *returned; /* the chance that an edge is returned */
  struct {
    double *mean;         /* of each node's weight */
    double *scale, *cube; /* its mean and mean cube, or 0 if unobserved */
    /* The weight at which its edges are bounded, and how many times too short
     * a step from there falls, since saturated edges hold a weight back. An
     * unobserved node's aim is the root of its mean cube. */
    double *aim, *lag;
    double *count, *discount; /* of each edge */
  } side[2];
} layer_tuning;

/* Unless it `tunes`, weights follow degrees and no edge has a bound of its own,
 * which serves for labels but not for evidence. */
soft_model soft_model_new(context *ctx, const layer_set *layers,
                          model_spec spec, bool tunes);

layer_tuning tuning_of(const soft_model *model, const soft_fit *fit, int l);
mixture mixture_of(const soft_model *model, const soft_fit *fit, int side);

/* Makes room for `needed` numbers, without keeping what was there. */
double *reserve(const context *ctx, const soft_fit *fit, size_t needed,
                buffer *array);
soft_side *resize_side(const context *ctx, const soft_model *model, int side,
                       int k, soft_fit *fit);
void soft_copy(context *ctx, const soft_model *model, const soft_fit *from,
               soft_fit *to);
/* Gives back the buffers of a fit that is done with. */
void soft_release(soft_fit *fit);
void soft_copy_tuning(context *ctx, const soft_model *model,
                      const soft_fit *from, soft_fit *to);

/* One side's groups as a table, with room for twice as many; and back. */
group_table soft_table(context *ctx, const soft_model *model,
                       const soft_fit *fit, int side);
void store_table(const context *ctx, int side, const group_table *table,
                 soft_fit *fit);

/* What one side's turn adds to the model's `work`. */
double turn_work(const soft_model *model, const soft_fit *fit, int side);

static inline int total_groups(const soft_fit *fit) {
  return fit->side[SENDERS].k + fit->side[RECEIVERS].k;
}

/* Past this many groups on both sides together, moves are made in bulk. */
enum { FEW_GROUPS_IN_ALL = 14 };

static inline bool are_many(int groups) {
  return groups > FEW_GROUPS_IN_ALL;
}

/* Each node's most likely group, on one side or on both. */
void soft_partitions(context *ctx, const soft_model *model, const soft_fit *fit,
                     partition groups[2]);
int *soft_labels(context *ctx, const soft_model *model, const soft_fit *fit,
                 int side);

#endif
