#include "labels.h"

int number_by_size(context *ctx, int n, int k, int *label, int *new_name) {
  int *const size = NEW_ZEROS(ctx, int, k), *const first = NEW(ctx, int, k);
  int *const name = new_name != NULL ? new_name : NEW(ctx, int, k);
  for (int g = 0; g < k; g++)
    first[g] = n + g;
  for (int i = n - 1; i >= 0; i--) {
    size[label[i]]++;
    first[label[i]] = i;
  }
  int used = 0;
  for (int g = 0; g < k; g++) {
    name[g] = 0;
    for (int h = 0; h < k; h++)
      name[g] +=
          size[h] > size[g] || (size[h] == size[g] && first[h] < first[g]);
    used += size[g] > 0;
  }
  for (int i = 0; i < n; i++)
    label[i] = name[label[i]];
  return used;
}
