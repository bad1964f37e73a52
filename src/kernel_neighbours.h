/* Sums of rows of x over a sparse matrix's entries, for kernel_loops.h. */

/* Constants at each call, so that the sums stay in registers. */
typedef struct {
  size_t matrices, vectors; /* 1 or 2, and up to CHAINS */
  int plain;                /* every entry is 1 */
} row_shape;

TARGET static ALWAYS_INLINE void add_entry(row_shape shape,
                                           const scaled_rows *a, int e,
                                           const double *x, size_t width,
                                           vec *sum) {
  const size_t j = (size_t)a->rows.index[e];
  vec by[2];
  UNROLLED for (size_t m = 0; m < shape.matrices; m++) {
    const double *const value = a[m].rows.value, *const scale = a[m].scale[1];
    by[m] = vec_splat((shape.plain || value == NULL ? 1 : value[e]) *
                      (shape.plain || scale == NULL ? 1 : scale[j]));
  }
  UNROLLED for (size_t v = 0; v < shape.vectors; v++) {
    const vec next = vec_load(x + j * width + v * LANES);
    UNROLLED for (size_t m = 0; m < shape.matrices; m++) {
      sum[m * CHAINS + v] = vec_fma(by[m], next, sum[m * CHAINS + v]);
    }
  }
}

TARGET static ALWAYS_INLINE void add_row(row_shape shape, const scaled_rows *a,
                                         int row, const double *x, size_t width,
                                         double *sums) {
  const int each = (int)(shape.matrices * shape.vectors);
  const int chains = each < CHAINS ? CHAINS / each : 1;
  const int end = a->rows.start[row + 1];
  vec sum[2 * CHAINS];
  UNROLLED for (int c = 0; c < 2 * CHAINS; c++) sum[c] = vec_splat(0);
  int e = a->rows.start[row];
  for (; e <= end - chains; e += chains) {
    UNROLLED for (int c = 0; c < chains; c++) {
      add_entry(shape, a, e + c, x, width, sum + c * shape.vectors);
    }
  }
  for (; e < end; e++)
    add_entry(shape, a, e, x, width, sum);
  UNROLLED for (size_t m = 0; m < shape.matrices; m++) {
    const double *const scale = a[m].scale[0];
    const vec by = vec_splat(a[m].factor * (scale == NULL ? 1 : scale[row]));
    UNROLLED for (size_t v = 0; v < shape.vectors; v++) {
      vec total = sum[m * CHAINS + v];
      UNROLLED for (int c = 1; c < chains; c++) {
        total += sum[m * CHAINS + c * shape.vectors + v];
      }
      double *const out = sums + m * width + v * LANES;
      vec_store(out, vec_fma(by, total, vec_load(out)));
    }
  }
}

TARGET static ALWAYS_INLINE void add_rows(size_t matrices, int plain,
                                          const scaled_rows *a, int first,
                                          int count, const double *x, int width,
                                          double *sums, size_t step) {
  for (int i = first; i < first + count; i++, sums += step) {
    int j = 0;
    for (; j + 4 * LANES <= width; j += 4 * LANES)
      add_row((row_shape){matrices, 4, plain}, a, i, x + j, width, sums + j);
    if (j + 3 * LANES <= width)
      add_row((row_shape){matrices, 3, plain}, a, i, x + j, width, sums + j);
    else if (j + 2 * LANES <= width)
      add_row((row_shape){matrices, 2, plain}, a, i, x + j, width, sums + j);
    else if (j < width)
      add_row((row_shape){matrices, 1, plain}, a, i, x + j, width, sums + j);
  }
}

TARGET static void add_neighbours(const scaled_rows *a, int first, int count,
                                  const double *x, int width, double *sums,
                                  size_t step) {
  const scaled_rows own = *a;
  if (own.rows.value == NULL && own.scale[1] == NULL)
    add_rows(1, 1, &own, first, count, x, width, sums, step);
  else
    add_rows(1, 0, &own, first, count, x, width, sums, step);
}

TARGET static void add_neighbours_twice(const scaled_rows *a,
                                        const scaled_rows *b, int first,
                                        int count, const double *x, int width,
                                        double *sums, size_t step) {
  const scaled_rows both[] = {*a, *b};
  add_rows(2, 0, both, first, count, x, width, sums, step);
}
