/* One climb of the evidence over groupings: by splits, merges and moves of
 * single nodes, until none helps. */
#ifndef DIGOF_CLIMB_H
#define DIGOF_CLIMB_H

#include "trial.h"

/* Whether moves from groups that suited another model may pass the rival. */
bool is_in_reach(const climb *at);

/* Moves until none helps enough, or the rival is out of reach. */
void climb_on(climb *at);

#endif
