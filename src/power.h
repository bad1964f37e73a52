#ifndef DIGOF_POWER_H
#define DIGOF_POWER_H

#include "operator.h"

/* The largest singular value, by power iteration on M'M. */
solver_result power_sigma(context *ctx, const linear_operator *op,
                          solver_settings settings);

#endif
