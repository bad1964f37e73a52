#define USE_FC_LEN_T
#include "dense.h"

#include <R_ext/BLAS.h>
#include <R_ext/Lapack.h>
#include <pthread.h>
#include <string.h>

/* A BLAS keeps a product this small on the calling thread. Its own threads
 * would compete with ours, and some hang in a forked child. */
enum { CELLS_A_CALL = 8192 };

static pthread_mutex_t turn = PTHREAD_MUTEX_INITIALIZER;

bool dense_top_vector(context *ctx, int n, const double *alpha,
                      const double *beta, double *vector) {
  const arena_block *const mark = ctx->memory->newest;
  const size_t size = (size_t)n;
  /* LAPACK may rescale the matrix, so it gets a copy. */
  double *const diagonal = NEW(ctx, double, 8 * size);
  double *const beside = diagonal + size, *const values = beside + size;
  int *const failed = NEW(ctx, int, 6 * size);
  memcpy(diagonal, alpha, size * sizeof(double));
  memcpy(beside, beta, (size - 1) * sizeof(double));
  const double unused = 0, default_tolerance = 0;
  int found = 0, status = 0;
  pthread_mutex_lock(&turn);
  F77_CALL(dstevx)
  ("V", "I", &n, diagonal, beside, &unused, &unused, &n, &n, &default_tolerance,
   &found, values, vector, &n, values + size, failed + size, failed,
   &status FCONE FCONE);
  pthread_mutex_unlock(&turn);
  arena_rewind(ctx->memory, mark);
  return status == 0 && found == 1;
}

void dense_multiply(int rows, int columns, const double *a, const double *x,
                    double *y) {
  const double one = 1, zero = 0;
  const int step = 1, most = max_int(CELLS_A_CALL / columns, 1);
  pthread_mutex_lock(&turn);
  for (int first = 0; first < rows; first += most) {
    const int count = min_int(most, rows - first);
    F77_CALL(dgemv)
    ("N", &count, &columns, &one, a + first, &rows, x, &step, &zero, y + first,
     &step FCONE);
  }
  pthread_mutex_unlock(&turn);
}
