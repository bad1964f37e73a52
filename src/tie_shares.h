/* Numbers that look random, for placing tied weights within their interval. */
#ifndef DIGOF_TIE_SHARES_H
#define DIGOF_TIE_SHARES_H

#include "context.h"

/* One for each entry, strictly between 0 and 1; values are whole numbers. It
 * follows the entry when rows or columns are reordered, or change sides. Only
 * nodes that their neighbourhoods do not tell apart go by their order. */
double *tie_shares(context *ctx, sparse_rows a);

#endif
