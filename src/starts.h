/* Where a climb begins. A try returns whether it found a better fit. */
#ifndef DIGOF_STARTS_H
#define DIGOF_STARTS_H

#include "trial.h"

bool try_groups(climb *at, soft_groups start);
bool try_spectral(climb *at, int ks, int kr);

/* Starts from the groups that the best fit shares with another, and merges
 * (Come, Jouvin, Latouche and Bouveyron 2021). */
bool try_crossing(climb *at, const soft_fit *with);

/* Starts the same roles from the pairs of groups that nodes have under others.
 */
bool try_pairs(climb *at, const partition groups[2]);

/* Spectral starts of growing size, or for an exact goal, of its size. Returns
 * false if they leave no hope of passing the rival. */
bool start_spectrally(climb *at);

#endif
