/* The product with one band, for one type of entry. The file that includes this
 * one defines NAME; the types ENTRY of x, SCALAR of its parts and TOTAL of y;
 * WIDEN, from an entry to a total; and ROUNDED, for floats. */

/* A constant `stride` of 0, or `valued` of false, compiles to a shorter loop.
 */
static ALWAYS_INLINE void NAME(add_slice)(const slice *part,
                                          const uint16_t *index, bool valued,
                                          const double *value, const int *group,
                                          const ENTRY *x, size_t stride,
                                          TOTAL *y) {
  const ENTRY *copy[SLICE_ROWS];
  KEEP_IN_REGISTER(x);
  UNROLLED for (int r = 0; r < SLICE_ROWS; r++) {
    copy[r] = x + group[part->row[r]] * stride;
    if (stride != 0)
      KEEP_IN_REGISTER(copy[r]);
  }
  int left = part->length;
  do {
    ENTRY sum[SLICE_ROWS];
    UNROLLED for (int r = 0; r < SLICE_ROWS; r++) sum[r] = (ENTRY){0};
    for (int t = ROUNDED ? min_int(left, LONGEST_SUM) : left; t > 0; t--) {
      /* A non-temporal hint here halves the speed on Intel's servers. */
      PREFETCH(index + LOOK_AHEAD);
      size_t at[2];
      UNROLLED for (int r = 0; r < SLICE_ROWS; r++) {
        if (r % 2 == 0)
          load_indices(index + r, at);
        const ENTRY entry = copy[r][at[r % 2]];
        sum[r] += valued ? (SCALAR)value[r] * entry : entry;
      }
      index += SLICE_ROWS;
      if (valued)
        value += SLICE_ROWS;
    }
    const uint16_t *row = part->row;
    KEEP_IN_REGISTER(row);
    UNROLLED for (int r = 0; r < SLICE_ROWS; r++) y[row[r]] += WIDEN(sum[r]);
  } while (ROUNDED && (left -= LONGEST_SUM) > 0);
}

static ALWAYS_INLINE void NAME(add_cell)(const sliced_product *job,
                                         const sliced_cell *cell, bool valued,
                                         const int *group, const ENTRY *x,
                                         size_t stride, TOTAL *y) {
  const slice *part = job->a->slices + cell->first_slice;
  const uint16_t *index = job->a->index + cell->first_entry;
  const double *value = valued ? job->value + cell->first_entry : NULL;
  const bool regrouped = stride != 0 && job->regrouped;
  for (const slice *const end = part + cell->n_slices; part < end; part++) {
    const int first = regrouped ? group[*part->row] : 0;
    if (regrouped && first == group[part->row[SLICE_ROWS - 1]]) {
      NAME(add_slice)
      (part, index, false, NULL, group, x + first * stride, 0, y);
    } else {
      NAME(add_slice)(part, index, valued, value, group, x, stride, y);
    }
    index += (size_t)SLICE_ROWS * part->length;
    if (valued)
      value += (size_t)SLICE_ROWS * part->length;
  }
}

static void NAME(multiply_band)(context *ctx, void *data, int band) {
  (void)ctx;
  const sliced_product *const job = data;
  const sliced_matrix *const a = job->a;
  const int first = band * a->band_rows;
  const size_t rows = (size_t)min_int(a->band_rows, a->rows - first);
  const int *const group = job->group + first;
  const bool one_group =
      job->stride == 0 ||
      memcmp(group, group + 1, (rows - 1) * sizeof(int)) == 0;
  TOTAL *const y = memset((TOTAL *)job->y + first, 0, rows * sizeof(TOTAL));
  for (int tile = 0; tile < a->tiles; tile++) {
    const sliced_cell *const cell = a->cell + (size_t)band * a->tiles + tile;
    const ENTRY *const x =
        (const ENTRY *)job->x + (size_t)tile * (a->tile_columns + 1);
    if (!ROUNDED && job->value != NULL) {
      NAME(add_cell)(job, cell, true, group, x, 0, y);
    } else if (one_group) {
      NAME(add_cell)(job, cell, false, group, x + *group * job->stride, 0, y);
    } else {
      NAME(add_cell)(job, cell, false, group, x, job->stride, y);
    }
  }
}

#undef NAME
#undef ENTRY
#undef TOTAL
#undef WIDEN
