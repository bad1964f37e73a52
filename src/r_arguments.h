/* Reads R values for the entry points. Each function checks type, length and
 * range, and raises a `digof_error` rather than return anything unsafe. */
#ifndef DIGOF_R_ARGUMENTS_H
#define DIGOF_R_ARGUMENTS_H

#include "r_api.h"

#include "blocks.h"
#include "law.h"
#include "operator.h"

#ifdef __GNUC__
__attribute__((noreturn))
#endif
void reject(const char *what);

/* A list's element by name, or NULL. */
SEXP element(SEXP list, const char *name);

int as_int(SEXP x, int least, int most, const char *what);
bool as_flag(SEXP x, const char *what);

/* Finite numbers, none under `least`. */
const double *as_doubles(SEXP x, R_xlen_t length, double least,
                         const char *what);

const cell_law *as_law(SEXP name);

/* A list with `law`, `weighted`, `statistic`, `roles` and `power`, and perhaps
 * `flat`. */
model_spec as_spec(SEXP spec);

/* The same, if it has an evidence for so many layers. */
model_spec as_search_spec(SEXP spec, int layers, bool one_mode);

/* A list with `tol` and `max_steps`. */
solver_settings as_solver_settings(SEXP settings);

/* A list with `sender` and `receiver`, labels from 1, and optionally `B`,
 * `sender_weight` and `receiver_weight`. Those three have a last dimension for
 * the layers. What is absent stays NULL. */
block_model *as_block_models(context *ctx, SEXP model, const int n[2],
                             int layers);

SEXP new_labels(int n, const int *label);
SEXP new_doubles(int n, const double *x);
SEXP new_matrix(int rows, int columns, strided x);

/* Those of a dgCMatrix with these columns; an error if it has no `start`. */
SEXP new_slots(sparse_rows a);

#endif
