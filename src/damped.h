/* Sweeps for the same roles, where plain ones swing.
 *
 * A plain sweep moves every node at once. Nodes that send as one group and
 * receive as another push each other out of both, so if they are many they all
 * change group at every turn. The two sides then never agree, and the evidence
 * bounds nothing. A damped sweep goes part of the way and keeps the sides
 * equal, so a short enough one gains. */
#ifndef DIGOF_DAMPED_H
#define DIGOF_DAMPED_H

#include "soft_model.h"

#define FIRST_DAMPING 0.75

/* Whether plain sweeps leave the same roles further apart than so many should.
 */
bool is_swinging(const context *ctx, const soft_model *model,
                 const soft_fit *fit, int sweeps);

/* Both turns, less the fit's `damping`. `table` is that of the next side. */
void damped_turns(context *ctx, const soft_model *model,
                  const group_table *table, soft_fit *fit);

/* Damps more after a sweep that lost, and less after one that gained. Plain
 * sweeps stay plain. */
void adapt_damping(double gain, soft_fit *fit);

#endif
