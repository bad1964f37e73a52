/* On a line the best groups are intervals, found by dynamic programming over
 * the sorted values. The best last cut never moves left as values are added, so
 * divide and conquer fills a layer in O(n log n). */
#include "kmeans.h"

#include <math.h>
#include <string.h>

typedef struct {
  const double *count, *sum; /* over the first so many distinct values */
  const double *before;      /* best score with one group fewer */
  double *score;
  int *cut;
} layer;

/* Unsigned integers in the order of the doubles. */
static uint64_t sort_key(double x) {
  uint64_t bits;
  memcpy(&bits, &x, sizeof bits);
  return bits >> 63 ? ~bits : bits | UINT64_C(1) << 63;
}

/* A radix sort of x's positions. */
static const int *sorted_order(context *ctx, const double *x, int n) {
  int *order = NEW(ctx, int, n), *spare = NEW_ZEROS(ctx, int, n);
  int counts[8][257] = {{0}};
  for (int i = 0; i < n; i++) {
    order[i] = i;
    const uint64_t key = sort_key(x[i]);
    UNROLLED for (int byte = 0; byte < 8; byte++) {
      counts[byte][((key >> 8 * byte) & 255) + 1]++;
    }
  }
  for (int byte = 0; byte < 8; byte++) {
    int *const next = counts[byte];
    for (int digit = 0; digit < 256; digit++)
      next[digit + 1] += next[digit];
    for (int i = 0; i < n; i++)
      spare[next[(sort_key(x[order[i]]) >> 8 * byte) & 255]++] = order[i];
    int *const sorted = spare;
    spare = order;
    order = sorted;
    work_done(ctx, 5.0 * n);
  }
  return order;
}

/* Least squares within groups is most squares between them. */
static double between(const layer *dp, int first, int end) {
  const double sum = dp->sum[end] - dp->sum[first];
  return sum * sum / (dp->count[end] - dp->count[first]);
}

/* Fills ends `low` to `high`, whose cuts lie from `least` to `most`. */
static void fill_layer(const layer *dp, int low, int high, int least,
                       int most) {
  while (low <= high) {
    const int end = low + (high - low) / 2, last = min_int(most, end - 1);
    double best = -INFINITY;
    int best_cut = least;
    for (int cut = least; cut <= last; cut++) {
      const double score = dp->before[cut] + between(dp, cut, end);
      best_cut = score > best ? cut : best_cut;
      best = score > best ? score : best;
    }
    dp->score[end] = best;
    dp->cut[end] = best_cut;
    fill_layer(dp, low, end - 1, least, best_cut);
    low = end + 1;
    least = best_cut;
  }
}

void kmeans_line(context *ctx, const double *x, int n, int k, double resolution,
                 int *label) {
  const int *const order = sorted_order(ctx, x, n);
  double *const count = NEW_ZEROS(ctx, double, (size_t)n + 1);
  double *const sum = NEW_ZEROS(ctx, double, (size_t)n + 1);
  const double median = x[order[n / 2]];
  int distinct = 0;
  double total = 0, run_start = -INFINITY;
  for (int i = 0; i < n; i++) {
    if (x[order[i]] - run_start > resolution) {
      run_start = x[order[i]];
      distinct++;
    }
    total += x[order[i]] - median;
    count[distinct] = i + 1;
    sum[distinct] = total;
  }
  k = min_int(k, distinct);

  const size_t width = (size_t)distinct + 1;
  int *const cuts = NEW_ZEROS(ctx, int, k *width);
  double *const scores = NEW_ZEROS(ctx, double, 2 * width);
  for (int g = 0; g < k; g++) {
    const layer dp = {count, sum, scores + (g + 1) % 2 * width,
                      scores + g % 2 * width, cuts + g * width};
    fill_layer(&dp, g + 1 < k ? g + 1 : distinct, distinct, g,
               g > 0 ? distinct - 1 : 0);
    work_done(ctx, 40.0 * distinct);
  }
  for (int g = k - 1, end = distinct; g >= 0; g--) {
    const int first = cuts[g * width + end];
    for (int i = (int)count[first]; i < (int)count[end]; i++)
      label[order[i]] = g;
    end = first;
  }
}
