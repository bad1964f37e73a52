/* What a cell holds, given its rate: its block's entry of B times its two
 * nodes' weights. The model asks a law and never inspects it. Each law is a
 * file law_*.c, listed in law.c, and has a twin in R/law-*.R. */
#ifndef DIGOF_LAW_H
#define DIGOF_LAW_H

#include <stdbool.h>

typedef struct {
  const char *name;
  /* The variance by which the statistic divides, over the mean. */
  double (*dispersion)(double mean);
  /* The chance that a cell is occupied. */
  double (*chance)(double rate);

  /* The second parameter of a block's prior, whose first is 1. */
  double (*prior)(double edges, double cells);
  /* A block's log marginal likelihood, less log b. */
  double (*evidence)(double b, double edges, double cells);
  /* The expected log likelihood that an edge and a cell add to a block. */
  void (*scores)(double b, double edges, double cells, double score[2]);
} cell_law;

typedef struct {
  const cell_law *law;
  bool weighted; /* nodes have weights */
} model_spec;

extern const cell_law law_bernoulli, law_poisson, law_capped;

/* NULL if there is no such law. */
const cell_law *law_named(const char *name);

#endif
