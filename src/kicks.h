/* Ways off a peak that no single move leaves. */
#ifndef DIGOF_KICKS_H
#define DIGOF_KICKS_H

#include "climb.h"

/* Disturbs the best fit at random, in one of several ways by `turn`, and keeps
 * what comes of it if that is better. */
bool try_kick(climb *at, int turn);

/* Starts from the groups that the best fit shares with another, and merges
 * (Come, Jouvin, Latouche and Bouveyron 2021). */
bool try_crossing(climb *at, const soft_fit *with);

#endif
