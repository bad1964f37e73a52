#include "lattice.h"

#include <math.h>

/* Factors lie within 2^-OCTAVES and 2^OCTAVES, and each has NEAR knots. */
enum { OCTAVES = 64, NEAR = 4 };

/* Knots in an octave, for a smooth law and for one that is cut off at 1. */
enum { SMOOTH = 12, CORNERED = 32 };

struct lattice {
  int per_octave;
  int reach; /* the furthest power that one factor needs */
  /* These three are indexed by the power, which may be negative. */
  double *knot, *mean;
  double *faced_sum; /* known from `low` up to, but not at, `high` */
  int low, high;
  const group_knots *faced;
  double divisor[NEAR]; /* inverted, of Lagrange's polynomials */
};

typedef struct {
  int first;
  double share[NEAR], slope[NEAR];
} place;

mean_sum cell_mean(const cell_law *law, double rate) {
  if (law->valued)
    return (mean_sum){rate, rate};
  const double chance = law->chance(law, rate);
  return (mean_sum){chance, law->slope(law, rate, chance)};
}

double on_lattice(double x) {
  const double most = ldexp(1, OCTAVES);
  return x > most ? most : x > 1 / most ? x : 1 / most;
}

static double *new_powers(context *ctx, int reach) {
  return NEW(ctx, double, 2 * (size_t)reach + 1) + reach;
}

lattice *new_lattice(context *ctx, const cell_law *law) {
  lattice *const grid = NEW(ctx, lattice, 1);
  const int per_octave = law->hazard == NULL ? CORNERED : SMOOTH;
  const int reach = OCTAVES * per_octave + NEAR;
  *grid = (lattice){.per_octave = per_octave,
                    .reach = reach,
                    .knot = new_powers(ctx, 3 * reach),
                    .mean = new_powers(ctx, 3 * reach),
                    .faced_sum = new_powers(ctx, 2 * reach)};
  for (int c = -3 * reach; c <= 3 * reach; c++) {
    grid->knot[c] = c < per_octave - 3 * reach ? exp2((double)c / per_octave)
                                               : 2 * grid->knot[c - per_octave];
    grid->mean[c] = cell_mean(law, grid->knot[c]).mean;
  }
  for (int a = 0; a < NEAR; a++) {
    grid->divisor[a] = 1;
    for (int b = 0; b < NEAR; b++)
      grid->divisor[a] /= a == b ? 1 : grid->knot[a] - grid->knot[b];
  }
  return grid;
}

static int first_knot(const lattice *grid, double x) {
  return (int)floor(log2(x) * grid->per_octave) - 1;
}

static place place_at(const lattice *grid, double x, int first) {
  const double z = x * grid->knot[-first];
  const double a = z - grid->knot[0], b = z - grid->knot[1];
  const double c = z - grid->knot[2], d = z - grid->knot[3];
  place at = {first,
              {b * c * d, a * c * d, a * b * d, a * b * c},
              {b * (c + d) + c * d, a * (c + d) + c * d, a * b + (a + b) * d,
               a * b + (a + b) * c}};
  for (int near = 0; near < NEAR; near++) {
    at.share[near] *= grid->divisor[near];
    at.slope[near] *= grid->divisor[near] * z;
  }
  return at;
}

static mean_sum read_at(const place *at, const double value[NEAR]) {
  mean_sum sum = {0, 0};
  for (int near = 0; near < NEAR; near++) {
    sum.mean += at->share[near] * value[near];
    sum.slope += at->slope[near] * value[near];
  }
  return sum;
}

group_knots *spread_groups(context *ctx, const lattice *grid, int n,
                           partition groups, const double *weight) {
  group_knots *const knots = NEW(ctx, group_knots, groups.k);
  int *const first = NEW(ctx, int, n), *const end = NEW(ctx, int, groups.k);
  for (int g = 0; g < groups.k; g++) {
    knots[g].first = grid->reach;
    end[g] = -grid->reach;
  }
  for (int i = 0; i < n; i++)
    if (weight[i] > 0) {
      const int g = groups.label[i];
      first[i] = first_knot(grid, weight[i]);
      knots[g].first = min_int(knots[g].first, first[i]);
      end[g] = max_int(end[g], first[i] + NEAR);
    }
  for (int g = 0; g < groups.k; g++) {
    knots[g].count = max_int(end[g] - knots[g].first, 0);
    knots[g].mass = NEW_ZEROS(ctx, double, knots[g].count);
  }
  for (int i = 0; i < n; i++)
    if (weight[i] > 0) {
      const group_knots *const own = &knots[groups.label[i]];
      const place at = place_at(grid, weight[i], first[i]);
      for (int near = 0; near < NEAR; near++)
        own->mass[at.first - own->first + near] += at.share[near];
    }
  work_done(ctx, 30.0 * n);
  return knots;
}

void face_group(lattice *grid, const group_knots *other) {
  grid->faced = other;
  grid->low = grid->high = 0;
}

static void sum_faced(context *ctx, lattice *grid, int from, int to) {
  const group_knots *const other = grid->faced;
  for (int c = from; c < to; c++)
    grid->faced_sum[c] = ctx->kernel->dot(other->count, other->mass,
                                          grid->mean + c + other->first);
}

/* The sums over the faced group at a group's knots times a rate's. Groups ask
 * for much the same powers, so each is summed once. */
static const double *faced_sums(context *ctx, lattice *grid,
                                const group_knots *own, const place *rate) {
  const int from = own->first + rate->first, to = from + own->count + NEAR - 1;
  if (grid->low == grid->high)
    grid->low = grid->high = from;
  sum_faced(ctx, grid, from, grid->low);
  sum_faced(ctx, grid, grid->high, to);
  grid->low = min_int(grid->low, from);
  grid->high = max_int(grid->high, to);
  work_done(ctx, 100 + 2.0 * own->count);
  return grid->faced_sum + from;
}

mean_sum block_sum(context *ctx, lattice *grid, const group_knots *own,
                   double rate) {
  const place at = place_at(grid, rate, first_knot(grid, rate));
  const double *const sums = faced_sums(ctx, grid, own, &at);
  double total[NEAR];
  for (int near = 0; near < NEAR; near++)
    total[near] = ctx->kernel->dot(own->count, own->mass, sums + near);
  return read_at(&at, total);
}

void add_knot_sums(context *ctx, lattice *grid, const group_knots *own,
                   double rate, double *sums) {
  const place at = place_at(grid, rate, first_knot(grid, rate));
  const double *const part = faced_sums(ctx, grid, own, &at);
  for (int near = 0; near < NEAR; near++)
    ctx->kernel->combine(own->count, at.share[near], part + near, 1, sums);
}

mean_sum node_sum(const lattice *grid, const group_knots *own,
                  const double *sums, double weight) {
  const place at = place_at(grid, weight, first_knot(grid, weight));
  return read_at(&at, sums + (at.first - own->first));
}
