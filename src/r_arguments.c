#include "r_arguments.h"

#include <limits.h>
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

static const char *as_string(SEXP x, const char *what) {
  if (TYPEOF(x) != STRSXP || XLENGTH(x) != 1)
    reject(what);
  return CHAR(STRING_ELT(x, 0));
}

/* The place of a string among some that end with NULL. */
static int as_choice(SEXP x, const char *const *choices, const char *what) {
  for (int c = 0; choices[c] != NULL; c++)
    if (strcmp(as_string(x, what), choices[c]) == 0)
      return c;
  reject(what);
}

const cell_law *as_law(SEXP name) {
  const cell_law *const law = law_named(as_string(name, "law"));
  if (law == NULL)
    reject("law");
  return law;
}

model_spec as_spec(SEXP spec) {
  enum { PAPER, REGULARISED, WEIGHTS, SPREAD, SUM };
  static const char *const statistics[] = {"paper",  "regularised", "weights",
                                           "spread", "sum",         NULL};
  static const contrast_kind contrasts[SUM + 1] = {
      [WEIGHTS] = OF_LEVELS, [SPREAD] = OF_MIDDLE};
  static const char *const roles[] = {"separate", "linked", "same", NULL};
  const cell_law *const law = as_law(element(spec, "law"));
  const int statistic =
      as_choice(element(spec, "statistic"), statistics, "model");
  SEXP only = element(spec, "only_layer");
  SEXP loops = element(spec, "keeps_loops");
  SEXP power = element(spec, "power"), flat = element(spec, "flat");
  if (!Rf_isNull(flat) && TYPEOF(flat) != LGLSXP)
    reject("model");
  return (model_spec){
      law,
      as_flag(element(spec, "weighted"), "model"),
      as_flag(element(spec, "centred"), "model"),
      statistic != PAPER,
      (role_kind)as_choice(element(spec, "roles"), roles, "model"),
      as_doubles(power, max_int(Rf_length(power), 1), 1e-3, "model"),
      Rf_length(power),
      Rf_isNull(flat) ? NULL : LOGICAL(flat),
      Rf_length(flat),
      contrasts[statistic],
      Rf_isNull(only) ? 0 : as_int(only, 0, INT_MAX, "model"),
      statistic == SUM,
      !Rf_isNull(loops) && as_flag(loops, "model")};
}

model_spec as_search_spec(SEXP spec, int layers, bool one_mode) {
  const model_spec made = as_spec(spec);
  if (made.law->parts == 0 || (made.roles != SEPARATE && !one_mode) ||
      (made.powers != 1 && made.powers != layers) ||
      (made.flat != NULL && made.flats != layers))
    reject("model");
  return made;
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

static void set_means(context *ctx, SEXP given, int layers,
                      block_model *models) {
  SEXP dims = Rf_getAttrib(given, R_DimSymbol);
  if (Rf_length(dims) < 2 || INTEGER(dims)[0] < models->groups[SENDERS].k ||
      INTEGER(dims)[1] < models->groups[RECEIVERS].k)
    reject("block matrix");
  const size_t ks = (size_t)INTEGER(dims)[0], kr = (size_t)INTEGER(dims)[1];
  const double *by_columns =
      as_doubles(given, (R_xlen_t)(ks * kr * layers), 0, "block matrix");
  for (int l = 0; l < layers; l++, by_columns += ks * kr) {
    double *const mean = NEW(ctx, double, ks *kr);
    for (size_t b = 0; b < ks * kr; b++)
      mean[b] = by_columns[b % kr * ks + b / kr];
    models[l].mean = mean;
    models[l].groups[SENDERS].k = (int)ks;
    models[l].groups[RECEIVERS].k = (int)kr;
  }
}

block_model *as_block_models(context *ctx, SEXP model, const int n[2],
                             int layers) {
  static const char *const labels[] = {"sender", "receiver"};
  static const char *const weights[] = {"sender_weight", "receiver_weight"};
  block_model *const models = NEW_ZEROS(ctx, block_model, layers);
  const bool weighted = !Rf_isNull(element(model, weights[SENDERS]));
  for (int s = 0; s < 2; s++) {
    const partition groups = as_partition(ctx, element(model, labels[s]), n[s]);
    const double *const weight =
        weighted ? as_doubles(element(model, weights[s]),
                              (R_xlen_t)n[s] * layers, 0, "set of weights")
                 : NULL;
    for (size_t l = 0; l < (size_t)layers; l++) {
      models[l].groups[s] = groups;
      models[l].weight[s] = weighted ? weight + l * n[s] : NULL;
    }
  }
  if (!Rf_isNull(element(model, "B")))
    set_means(ctx, element(model, "B"), layers, models);
  return models;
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

static SEXP new_integers(int n, const int *x) {
  SEXP vector = Rf_allocVector(INTSXP, n);
  if (n > 0)
    memcpy(INTEGER(vector), x, n * sizeof(int));
  return vector;
}

SEXP new_slots(sparse_rows a) {
  if (a.start == NULL)
    reject("number of edges");
  const char *names[] = {"p", "i", "x", ""};
  SEXP slots = PROTECT(Rf_mkNamed(VECSXP, names));
  SET_VECTOR_ELT(slots, 0, new_integers(a.rows + 1, a.start));
  SET_VECTOR_ELT(slots, 1, new_integers(a.start[a.rows], a.index));
  SET_VECTOR_ELT(slots, 2, new_doubles(a.start[a.rows], a.value));
  UNPROTECT(1);
  return slots;
}

SEXP new_matrix(int rows, int columns, strided x) {
  SEXP matrix = Rf_allocMatrix(REALSXP, rows, columns);
  double *out = REAL(matrix);
  for (int j = 0; j < columns; j++)
    for (int i = 0; i < rows; i++)
      *out++ = x.at[i * x.row_step + j * x.column_step];
  return matrix;
}
