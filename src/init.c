/* Registers the .Call entry points. R code reaches `r_name` as `C_name`. */
#include "r_api.h"
#include "r_inspect.h"
#include "r_rows.h"
#include "r_trim.h"

#include <R_ext/Rdynload.h>
#include <R_ext/Visibility.h>

/* Casting through void (*)(void) is the form that compilers accept quietly. */
#define ENTRY(name, arguments)                                                 \
  { #name, (DL_FUNC)(void (*)(void))r_##name, arguments }

static const R_CallMethodDef entries[] = {ENTRY(check_text, 1),
                                          ENTRY(inspect, 1),
                                          ENTRY(split_rows, 6),
                                          ENTRY(trim, 3),
                                          {NULL, NULL, 0}};

void attribute_visible R_init_digof(DllInfo *dll);

void attribute_visible R_init_digof(DllInfo *dll) {
  R_registerRoutines(dll, NULL, entries, NULL, NULL);
  R_useDynamicSymbols(dll, FALSE);
  R_forceSymbols(dll, TRUE);
}
