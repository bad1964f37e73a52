#include "sliced.h"

#include <math.h>
#include <string.h>

#include "threads.h"

enum { CACHED_COLUMNS = 2560, AMPLE_ROWS = 5120 };

typedef struct {
  const sparse_rows *source;
  sliced_matrix *target;
  uint16_t *lengths; /* of each row in each tile: by band, then by tile */
} conversion;

/* The rows of one band, tile after tile. */
typedef struct {
  int rows, longest, occupied;
  size_t entries;
  int *from;              /* where each row's entries in this tile start */
  const uint16_t *length; /* how many they are */
} band_cursor;

static int source_row(const sliced_matrix *a, int band, int r) {
  const int place = band * a->band_rows + r;
  return a->order == NULL ? place : a->order[place];
}

static int rows_in_band(const sliced_matrix *a, int band) {
  return min_int(a->band_rows, a->rows - band * a->band_rows);
}

static uint16_t *cell_lengths(const conversion *job, int band, int tile) {
  const sliced_matrix *const a = job->target;
  return job->lengths + (size_t)band * a->band_rows * a->tiles +
         (size_t)tile * rows_in_band(a, band);
}

/* Row by row, so that the source is read in order; and with no branch on an
 * index, since those would be guessed wrong at the end of every tile. */
static void count_lengths(context *ctx, const conversion *job, int band) {
  const sliced_matrix *const a = job->target;
  const int rows = rows_in_band(a, band), tiles = a->tiles;
  uint16_t *const length = cell_lengths(job, band, 0);
  int *const end = NEW_ZEROS(ctx, int, tiles);
  /* An index has 31 bits and a tile's width 16, so this divides exactly. */
  const int shift = 31 + ilogb(2.0 * a->tile_columns - 1);
  const uint64_t per_column = (UINT64_C(1) << shift) / a->tile_columns + 1;
  for (int r = 0; r < rows; r++) {
    const int *const start = job->source->start + source_row(a, band, r);
    const int count = start[1] - start[0];
    const int *const index = job->source->index + start[0];
    end[0] = tiles == 1 ? count : 0;
    for (int e = end[0]; e < count; e++)
      end[(uint32_t)index[e] * per_column >> shift] = e + 1;
    for (int tile = 0, before = 0; tile < tiles; tile++) {
      const int through = max_int(before, end[tile]);
      length[(size_t)tile * rows + r] = (uint16_t)(through - before);
      before = through;
      end[tile] = 0;
    }
  }
}

static band_cursor enter_cell(const conversion *job, int band, int tile,
                              int *from) {
  band_cursor at = {.rows = rows_in_band(job->target, band),
                    .from = from,
                    .length = cell_lengths(job, band, tile)};
  for (int r = 0; r < at.rows; r++) {
    at.longest = max_int(at.longest, at.length[r]);
    at.occupied += at.length[r] > 0;
    at.entries += at.length[r];
  }
  return at;
}

/* Leaves each cell's room in `first_entry`. Sorted by length, a slice is padded
 * to no more than the shortest row of the slice before it. */
static void measure_band(context *ctx, void *data, int band) {
  const conversion *const job = data;
  count_lengths(ctx, job, band);
  for (int tile = 0; tile < job->target->tiles; tile++) {
    const band_cursor at = enter_cell(job, band, tile, NULL);
    job->target->cell[(size_t)band * job->target->tiles + tile] = (sliced_cell){
        .n_slices = pieces(at.occupied, SLICE_ROWS),
        .first_entry = at.entries + (size_t)SLICE_ROWS * at.longest};
  }
}

static void sort_longest_first(const band_cursor *at, int *bucket, int *order) {
  memset(bucket, 0, (at->longest + 2) * sizeof(int));
  for (int r = 0; r < at->rows; r++)
    bucket[at->longest - at->length[r] + 1]++;
  for (int b = 0; b < at->longest; b++)
    bucket[b + 1] += bucket[b];
  for (int r = 0; r < at->rows; r++)
    order[bucket[at->longest - at->length[r]]++] = r;
}

static void fill_cell(const conversion *job, const band_cursor *at,
                      const int *order, int tile, const sliced_cell *cell) {
  const sliced_matrix *const a = job->target;
  const int before_tile = tile * a->tile_columns - 1;
  size_t entry = cell->first_entry;
  for (int s = 0; s < cell->n_slices; s++) {
    slice *const part = a->slices + cell->first_slice + s;
    const int *const rows = order + (size_t)s * SLICE_ROWS;
    part->length = (uint16_t)at->length[rows[0]];
    for (int lane = 0; lane < SLICE_ROWS; lane++) {
      const int real = s * SLICE_ROWS + lane < at->occupied;
      const int r = rows[real ? lane : 0];
      const size_t length = real ? at->length[r] : 0, from = at->from[r];
      part->row[lane] = (uint16_t)r;
      uint16_t *const index = a->index + entry + lane;
      for (size_t t = 0; t < length; t++)
        index[t * SLICE_ROWS] =
            (uint16_t)(job->source->index[from + t] - before_tile);
      for (size_t t = length; t < part->length; t++)
        index[t * SLICE_ROWS] = 0;
      for (size_t t = 0; a->value != NULL && t < part->length; t++)
        a->value[entry + lane + t * SLICE_ROWS] =
            t < length ? job->source->value[from + t] : 0;
    }
    entry += (size_t)SLICE_ROWS * part->length;
  }
}

static void fill_band(context *ctx, void *data, int band) {
  const conversion *const job = data;
  const sliced_matrix *const a = job->target;
  const int rows = rows_in_band(a, band);
  int *const bucket = NEW(ctx, int, a->tile_columns + 2);
  int *const order = NEW_ZEROS(ctx, int, rows);
  int *const from = NEW(ctx, int, rows);
  for (int r = 0; r < rows; r++)
    from[r] = job->source->start[source_row(a, band, r)];
  for (int tile = 0; tile < a->tiles; tile++) {
    const band_cursor at = enter_cell(job, band, tile, from);
    sort_longest_first(&at, bucket, order);
    fill_cell(job, &at, order, tile, a->cell + (size_t)band * a->tiles + tile);
    for (int r = 0; r < rows; r++)
      from[r] += at.length[r];
  }
}

/* Narrow tiles suit the cache, but each costs every row a visit: aim at 16
 * entries a row, or 12 where sorted rows read one copy of x, until a tile fits
 * the nearest cache. Many bands give the threads even shares, but each must
 * fetch x anew. Bands change no row's sum. */
static void choose_shape(const sparse_rows *source, int threads,
                         sliced_matrix *a) {
  const double degree = (source->start[a->rows] + 1.0) / a->rows;
  const double per_row = a->order == NULL ? 16 : 12;
  const double width =
      fmin(fmax(per_row * a->columns / degree, CACHED_COLUMNS), UINT16_MAX);
  a->tile_columns = pieces(a->columns, pieces(a->columns, (int)width));
  a->tiles = pieces(a->columns, a->tile_columns);
  const int most = max_int(16, 4 * threads);
  const int bands =
      round_up(min_int(pieces(a->rows, AMPLE_ROWS), most), 2 * threads);
  a->band_rows = min_int(max_int(pieces(a->rows, bands), 512), 32768);
  a->bands = pieces(a->rows, a->band_rows);
}

sliced_matrix sliced_build(context *ctx, const sparse_rows *source,
                           const int *order) {
  sliced_matrix a = {
      .rows = source->rows, .columns = source->columns, .order = order};
  choose_shape(source, ctx->threads, &a);
  const size_t cells = (size_t)a.bands * a.tiles;
  const double pass_ns = source->start[a.rows] + 5.0 * a.rows * a.tiles;
  conversion job = {source, &a, NEW(ctx, uint16_t, (size_t)a.rows * a.tiles)};
  a.cell = NEW(ctx, sliced_cell, cells);
  run_tasks(ctx, a.bands, pass_ns, measure_band, &job);

  size_t slices = 0;
  for (size_t c = 0; c < cells; c++) {
    const size_t room = a.cell[c].first_entry;
    a.cell[c].first_slice = slices;
    a.cell[c].first_entry = a.entries;
    slices += a.cell[c].n_slices;
    a.entries += room;
  }
  a.slices = NEW(ctx, slice, slices);
  a.index = NEW(ctx, uint16_t, a.entries + LOOK_AHEAD);
  a.value = source->value == NULL ? NULL : NEW(ctx, double, a.entries);
  run_tasks(ctx, a.bands, 2 * pass_ns, fill_band, &job);
  arena_return(ctx->memory, job.lengths);
  return a;
}
