/* Counts of short paths and cycles, with directions and weights ignored. */
#ifndef DIGOF_R_MOTIFS_H
#define DIGOF_R_MOTIFS_H

#include "r_api.h"

/* `matrix` is a dgCMatrix whose stored cells are the edges; loops are skipped.
 * Returns the doubles `mutual`, the pairs joined both ways; `cycles`, the
 * triangles; and `paths`, those of two edges. In a `bipartite` network, cycles
 * have four edges and paths three.
 *
 * Memory is linear. An edge costs at most the smaller degree of its two ends,
 * so a hub is cheap. */
SEXP r_motifs(SEXP matrix, SEXP bipartite);

#endif
