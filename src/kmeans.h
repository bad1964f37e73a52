/* k-means. Labels run from 0, largest group first, and no group is empty: with
 * fewer distinct points than k there are fewer groups. */
#ifndef DIGOF_KMEANS_H
#define DIGOF_KMEANS_H

#include "labels.h"

/* Clusters the rows of the n x dim matrix x, stored by columns, and returns the
 * number of groups. Exact in one dimension; otherwise the best of `n_start`
 * runs of Hartigan's method from random seeds. */
int kmeans(context *ctx, const double *x, int n, int dim, int k, int n_start,
           int *label);

/* The rough time of that call. */
double kmeans_ns(const context *ctx, int n, int dim, int k, int n_start);

/* The exact solution on a line. Values within `resolution` count as one. */
void kmeans_line(context *ctx, const double *x, int n, int k, double resolution,
                 int *label);

#endif
