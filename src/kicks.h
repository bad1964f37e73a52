/* Ways off a peak that no single move leaves. */
#ifndef DIGOF_KICKS_H
#define DIGOF_KICKS_H

#include "trial.h"

/* Splits all the groups that may gain by it, first by where their edges go and
 * then where few of their own edges cross. Returns whether that helped. */
bool try_growth(climb *at);

/* Disturbs the fit at random until so many kicks in a row have found nothing
 * better. It goes on from any fit that is nearly as good as the best. */
void wander(climb *at, int patience);

#endif
