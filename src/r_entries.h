/* The .Call entry points. R/engine.R wraps them and says what they take. */
#ifndef DIGOF_R_ENTRIES_H
#define DIGOF_R_ENTRIES_H

#include "r_api.h"

SEXP r_capabilities(void);
SEXP r_open(SEXP given, SEXP control);
SEXP r_close(SEXP handle);
SEXP r_sum(SEXP handle);

SEXP r_embedding(SEXP handle, SEXP d);
SEXP r_spectral_labels(SEXP handle, SEXP requests, SEXP n_start);
SEXP r_kmeans(SEXP points, SEXP k, SEXP n_start, SEXP control);

SEXP r_totals(SEXP matrix, SEXP labels, SEXP groups, SEXP control);
SEXP r_match(SEXP sums, SEXP left_out, SEXP law, SEXP control);
SEXP r_effects(SEXP matrix, SEXP degrees, SEXP labels, SEXP control);
SEXP r_blocks(SEXP handle, SEXP model, SEXP spec);
SEXP r_sigma(SEXP handle, SEXP models, SEXP settings);
SEXP r_residual(SEXP handle, SEXP model, SEXP spec);
SEXP r_residual_svd(SEXP handle, SEXP model, SEXP spec, SEXP d);

SEXP r_refine(SEXP handle, SEXP model, SEXP settings);
SEXP r_search(SEXP handle, SEXP goal);

SEXP r_tie(SEXP matrix, SEXP model, SEXP spec, SEXP share, SEXP control);
SEXP r_null_draws(SEXP recipe, SEXP seeds, SEXP control);
SEXP r_bend(SEXP law);
SEXP r_curves(SEXP handle, SEXP model, SEXP spec);
SEXP r_sample(SEXP model, SEXP one_mode, SEXP spec, SEXP control);

#endif
