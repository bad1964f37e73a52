/* A network prepared once for many calls, with the SVDs that they share. R
 * holds it by an external pointer, the handle. */
#ifndef DIGOF_R_ENGINE_H
#define DIGOF_R_ENGINE_H

#include "r_context.h"

#include "blocks.h"
#include "embedding.h"

typedef struct {
  layer_set layers;
  embedding exact;  /* for the labels that a statistic scores */
  embedding coarse; /* for starts that refinement will improve */
} engine;

/* Also makes a context for this call, on the scratch arena of `owner`. */
engine *enter_engine(SEXP handle, SEXP owner, context *ctx);

/* Sets a layer's `observed`, and its receivers' holes. Of `layers`, only the
 * shape is read. */
void read_unobserved(SEXP slots, const layer_set *layers, layer *made);

/* as_block_models() for this network. */
block_model *as_models_of(context *ctx, const engine *core, SEXP model);

/* A spec that may name one of so many layers. */
model_spec as_statistic_of(int layers, SEXP spec);

/* Estimates whatever was not given. Safe in a worker thread. */
modelled_layers complete_models(context *ctx, const engine *core,
                                const block_model *given, model_spec spec);

#endif
