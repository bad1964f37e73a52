#include "law.h"

#include <string.h>

const cell_law *law_named(const char *name) {
  static const cell_law *const laws[] = {&law_bernoulli, &law_poisson,
                                         &law_capped,    &law_cloglog,
                                         &law_cubic,     NULL};
  const cell_law *const *law = laws;
  while (*law != NULL && strcmp((*law)->name, name) != 0)
    law++;
  return *law;
}
