/* The order in which groups merge, the cheapest first. A merge loses part of
 * the sum of count * log(count / exposure) over blocks and channels. */
#ifndef DIGOF_R_TREE_H
#define DIGOF_R_TREE_H

#include "r_api.h"

/* `count` and `exposure` are arrays, ks x kr x channels. If `same`, the sides
 * are one partition and merge as one. Returns a matrix with a column for each
 * merge: its side, the group that stays, the group that joins it (all from 1),
 * and its loss. */
SEXP r_tree(SEXP count, SEXP exposure, SEXP same);

#endif
