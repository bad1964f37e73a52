#include "r_arguments.h"

#include <math.h>
#include <string.h>

void reject(const char *what) {
  SEXP package = PROTECT(R_FindNamespace(PROTECT(Rf_mkString("digof"))));
  SEXP name = PROTECT(Rf_mkString(what));
  Rf_eval(PROTECT(Rf_lang2(Rf_install("abort_native"), name)), package);
  UNPROTECT(4);
  Rf_error("invalid %s", what);
}

SEXP element(SEXP list, const char *name) {
  if (TYPEOF(list) != VECSXP)
    reject("list of settings");
  SEXP names = Rf_getAttrib(list, R_NamesSymbol);
  for (R_xlen_t i = 0; i < Rf_xlength(names); i++)
    if (strcmp(CHAR(STRING_ELT(names, i)), name) == 0)
      return VECTOR_ELT(list, i);
  return R_NilValue;
}

int as_int(SEXP x, int least, int most, const char *what) {
  if (TYPEOF(x) != INTSXP || XLENGTH(x) != 1 || INTEGER(x)[0] < least ||
      INTEGER(x)[0] > most)
    reject(what);
  return INTEGER(x)[0];
}

bool as_flag(SEXP x, const char *what) {
  if (TYPEOF(x) != LGLSXP || XLENGTH(x) != 1 || LOGICAL(x)[0] == NA_LOGICAL)
    reject(what);
  return LOGICAL(x)[0] != 0;
}

const double *as_doubles(SEXP x, R_xlen_t length, double least,
                         const char *what) {
  if (TYPEOF(x) != REALSXP || XLENGTH(x) != length)
    reject(what);
  const double *const value = REAL(x);
  for (R_xlen_t i = 0; i < length; i++)
    if (!isfinite(value[i]) || value[i] < least)
      reject(what);
  return value;
}

model_spec as_spec(SEXP spec) {
  SEXP name = element(spec, "law");
  if (TYPEOF(name) != STRSXP || XLENGTH(name) != 1)
    reject("law");
  const cell_law *const law = law_named(CHAR(STRING_ELT(name, 0)));
  if (law == NULL)
    reject("law");
  return (model_spec){law, as_flag(element(spec, "weighted"), "model")};
}

solver_settings as_solver_settings(SEXP settings) {
  return (solver_settings){
      *as_doubles(element(settings, "tol"), 1, 0, "tolerance"),
      as_int(element(settings, "max_steps"), 1, 100000000, "step limit")};
}

static partition as_partition(context *ctx, SEXP labels, int n) {
  if (TYPEOF(labels) != INTSXP || XLENGTH(labels) != n || n < 1)
    reject("set of labels");
  const int *const given = INTEGER(labels);
  int *const label = NEW(ctx, int, n);
  int k = 1;
  for (int i = 0; i < n; i++) {
    if (given[i] < 1 || given[i] - MAX_GROUPS > n)
      reject("set of labels");
    k = max_int(k, given[i]);
    label[i] = given[i] - 1;
  }
  return (partition){k, label};
}

block_model as_block_model(context *ctx, SEXP model, const int n[2]) {
  static const char *const labels[] = {"sender", "receiver"};
  static const char *const weights[] = {"sender_weight", "receiver_weight"};
  block_model blocks = {.mean = NULL};
  const bool weighted = !Rf_isNull(element(model, weights[SENDERS]));
  for (int s = 0; s < 2; s++) {
    blocks.groups[s] = as_partition(ctx, element(model, labels[s]), n[s]);
    if (weighted)
      blocks.weight[s] =
          as_doubles(element(model, weights[s]), n[s], 0, "set of weights");
  }
  SEXP given = element(model, "B");
  if (Rf_isNull(given))
    return blocks;
  if (!Rf_isMatrix(given) || Rf_nrows(given) < blocks.groups[SENDERS].k ||
      Rf_ncols(given) < blocks.groups[RECEIVERS].k)
    reject("block matrix");
  const size_t ks = (size_t)(blocks.groups[SENDERS].k = Rf_nrows(given));
  const size_t kr = (size_t)(blocks.groups[RECEIVERS].k = Rf_ncols(given));
  const double *const by_columns =
      as_doubles(given, (R_xlen_t)(ks * kr), 0, "block matrix");
  double *const mean = NEW(ctx, double, ks *kr);
  for (size_t b = 0; b < ks * kr; b++)
    mean[b] = by_columns[b % kr * ks + b / kr];
  blocks.mean = mean;
  return blocks;
}

SEXP new_labels(int n, const int *label) {
  SEXP labels = Rf_allocVector(INTSXP, n);
  int *const out = INTEGER(labels);
  for (int i = 0; i < n; i++)
    out[i] = label[i] + 1;
  return labels;
}

SEXP new_doubles(int n, const double *x) {
  if (x == NULL)
    return R_NilValue;
  SEXP vector = Rf_allocVector(REALSXP, n);
  memcpy(REAL(vector), x, n * sizeof(double));
  return vector;
}

SEXP new_matrix(int rows, int columns, strided x) {
  SEXP matrix = Rf_allocMatrix(REALSXP, rows, columns);
  double *out = REAL(matrix);
  for (int j = 0; j < columns; j++)
    for (int i = 0; i < rows; i++)
      *out++ = x.at[i * x.row_step + j * x.column_step];
  return matrix;
}
