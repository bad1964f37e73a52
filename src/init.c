/* Registers the .Call entry points. R code reaches `r_name` as `C_name`. */
#include "pool.h"
#include "r_api.h"
#include "r_entries.h"
#include "r_inspect.h"
#include "r_motifs.h"
#include "r_rows.h"
#include "r_tree.h"
#include "r_trim.h"

#include <R_ext/Rdynload.h>
#include <R_ext/Visibility.h>

/* Casting through void (*)(void) is the form that compilers accept quietly. */
#define ENTRY(name, arguments)                                                 \
  { #name, (DL_FUNC)(void (*)(void))r_##name, arguments }

static const R_CallMethodDef entries[] = {
    ENTRY(check_text, 1), ENTRY(inspect, 1),      ENTRY(split_rows, 6),
    ENTRY(trim, 4),       ENTRY(capabilities, 0), ENTRY(open, 2),
    ENTRY(close, 1),      ENTRY(embedding, 2),    ENTRY(spectral_labels, 3),
    ENTRY(kmeans, 4),     ENTRY(blocks, 3),       ENTRY(totals, 4),
    ENTRY(sigma, 3),      ENTRY(residual, 3),     ENTRY(residual_svd, 4),
    ENTRY(refine, 3),     ENTRY(search, 2),       ENTRY(sample, 4),
    ENTRY(curves, 3),     ENTRY(bend, 1),         ENTRY(null_draws, 3),
    ENTRY(tie, 5),        ENTRY(motifs, 2),       ENTRY(tree, 3),
    ENTRY(match, 4),      ENTRY(effects, 4),      ENTRY(sum, 1),
    {NULL, NULL, 0}};

/* No thread, and no finaliser that is due, may outlive the code that it runs.
 */
static void unload(DllInfo *dll) {
  (void)dll;
  pool_stop();
  R_gc();
}

/* Without dynamic lookup, R finds this hook only if it is registered. */
static const R_CMethodDef hooks[] = {
    {"R_unload_digof", (DL_FUNC)(void (*)(void))unload, 1, NULL},
    {NULL, NULL, 0, NULL}};

void attribute_visible R_init_digof(DllInfo *dll);

void attribute_visible R_init_digof(DllInfo *dll) {
  R_registerRoutines(dll, hooks, entries, NULL, NULL);
  R_useDynamicSymbols(dll, FALSE);
  R_forceSymbols(dll, TRUE);
}
