/* R's C API, with the settings that newer versions of R make the default. */
#ifndef DIGOF_R_API_H
#define DIGOF_R_API_H

#ifndef R_NO_REMAP
#define R_NO_REMAP
#endif
#ifndef STRICT_R_HEADERS
#define STRICT_R_HEADERS
#endif
#include <R.h>
#include <Rinternals.h>

#endif
