/* Rows of one length may change places within a cell at no cost in room. */
#include "sliced.h"

#include <string.h>

#include "threads.h"

typedef struct {
  const sliced_matrix *a;
  const int *group;
  int groups;
} regrouping;

typedef struct {
  size_t entry; /* its first, from the start of the cell */
  uint16_t row, length;
} lane;

/* Puts the items of `from`, or 0 to n - 1 if that is NULL, in the order of
 * their keys, and keeps the order of ties. */
static int *sorted_by(context *ctx, int n, const int *from, const int *key,
                      int keys) {
  int *const next = NEW_ZEROS(ctx, int, (size_t)keys + 1);
  int *const order = NEW(ctx, int, n);
  for (int i = 0; i < n; i++)
    next[key[i] + 1]++;
  for (int k = 0; k < keys; k++)
    next[k + 1] += next[k];
  for (int i = 0; i < n; i++) {
    const int item = from == NULL ? i : from[i];
    order[next[key[item]]++] = item;
  }
  return order;
}

static void regroup_cell(context *ctx, void *data, int c) {
  const regrouping *const job = data;
  const sliced_matrix *const a = job->a;
  const sliced_cell cell = a->cell[c];
  const int *const row_group =
      job->group + (size_t)(c / a->tiles) * a->band_rows;
  slice *const slices = a->slices + cell.first_slice;
  const int n = cell.n_slices * SLICE_ROWS;
  lane *const lanes = NEW(ctx, lane, n);
  int *const group = NEW(ctx, int, n), *const length = NEW(ctx, int, n);
  size_t entries = 0;
  int longest = 0;
  for (int s = 0, i = 0; s < cell.n_slices; s++) {
    for (int r = 0; r < SLICE_ROWS; r++, i++) {
      lanes[i] = (lane){entries + r, slices[s].row[r], slices[s].length};
      group[i] = row_group[slices[s].row[r]];
      length[i] = slices[s].length;
    }
    entries += (size_t)SLICE_ROWS * slices[s].length;
    longest = max_int(longest, slices[s].length);
  }
  const int *const order = sorted_by(
      ctx, n, sorted_by(ctx, n, NULL, group, job->groups), length, longest + 1);
  int *const leading = NEW(ctx, int, cell.n_slices);
  for (int s = 0; s < cell.n_slices; s++)
    leading[s] = group[order[(size_t)s * SLICE_ROWS]];
  const int *const turn =
      sorted_by(ctx, cell.n_slices, NULL, leading, job->groups);

  uint16_t *index = a->index + cell.first_entry;
  const uint16_t *const before =
      memcpy(NEW(ctx, uint16_t, entries), index, entries * sizeof(uint16_t));
  for (int s = 0; s < cell.n_slices; s++) {
    const int *const taken = order + (size_t)turn[s] * SLICE_ROWS;
    const uint16_t *from[SLICE_ROWS];
    UNROLLED for (int r = 0; r < SLICE_ROWS; r++) {
      from[r] = before + lanes[taken[r]].entry;
      slices[s].row[r] = lanes[taken[r]].row;
    }
    slices[s].length = lanes[*taken].length;
    const size_t size = (size_t)SLICE_ROWS * slices[s].length;
    for (size_t e = 0; e < size; e += SLICE_ROWS)
      UNROLLED for (int r = 0; r < SLICE_ROWS; r++) index[e + r] = from[r][e];
    index += size;
  }
}

void sliced_regroup(context *ctx, const sliced_matrix *a, const int *group,
                    int groups) {
  run_tasks(ctx, a->bands * a->tiles, (double)a->entries, regroup_cell,
            &(regrouping){a, group, groups});
}
