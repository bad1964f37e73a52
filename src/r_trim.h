/* Which nodes survive trimming, in time linear in nodes and edges. */
#ifndef DIGOF_R_TRIM_H
#define DIGOF_R_TRIM_H

#include "r_api.h"

/* `matrix` is a dgCMatrix and `transpose` its transpose. Returns one logical a
 * node; a `bipartite` network's nodes are its rows and then its columns.
 * `unknown` has a logical for each column and then each row: may it hold edges
 * that were not observed? */
SEXP r_trim(SEXP matrix, SEXP transpose, SEXP bipartite, SEXP unknown);

#endif
