/* Sums of a law's means over whole groups of nodes, without visiting cells.
 *
 * Weights and block rates are shared out among knots at the powers of one
 * ratio. A product of knots is then a knot, so the law is read once for each
 * power, and a sum over a group is a dot product. The knots of knots.h would
 * need a table of all their pairs, anew for every change of a rate.
 *
 * Shares are those of cubic interpolation, so a sum is exact where the law is
 * linear, and good to about 1e-6 where it is smooth. */
#ifndef DIGOF_LATTICE_H
#define DIGOF_LATTICE_H

#include "labels.h"
#include "law.h"

/* A sum of means, and its derivative in the log of a weight or of a rate. */
typedef struct {
  double mean, slope;
} mean_sum;

mean_sum cell_mean(const cell_law *law, double rate);

/* The nearest positive number that the lattice covers. Weights, unless 0, and
 * rates must be such numbers. */
double on_lattice(double x);

typedef struct lattice lattice;
lattice *new_lattice(context *ctx, const cell_law *law);

/* One group's knots, and the shares of its nodes summed at each. */
typedef struct {
  int first, count;
  double *mass;
} group_knots;

/* The knots of each group. Nodes of weight 0 are left out. */
group_knots *spread_groups(context *ctx, const lattice *grid, int n,
                           partition groups, const double *weight);

/* Chooses the other side's group for the next two functions. It must have
 * nodes, and stay as it is until another is faced. */
void face_group(lattice *grid, const group_knots *other);

/* Over all cells between a group and the faced one. */
mean_sum block_sum(context *ctx, lattice *grid, const group_knots *own,
                   double rate);

/* Adds, for each of a group's knots, the sum over the faced group. */
void add_knot_sums(context *ctx, lattice *grid, const group_knots *own,
                   double rate, double *sums);

/* Reads such sums at the weight of one of the group's nodes. */
mean_sum node_sum(const lattice *grid, const group_knots *own,
                  const double *sums, double weight);

#endif
