/* The limits that the kernels are held against: reading indices, and no more;
 * and the plain loop over 32-bit indices that one would write first. */
#include <stdint.h>

void read_all(const int *data, const int *length, const int *passes,
              int *result) {
  uint32_t sum = 0;
  for (int pass = 0; pass < *passes; pass++)
    for (int i = 0; i < *length; i++)
      sum += (uint32_t)(data[i] ^ pass);
  *result = (int)(sum >> 1);
}

void plain_product(const int *start, const int *index, const int *n,
                   const int *passes, const double *x, double *y) {
  for (int pass = 0; pass < *passes; pass++) {
    for (int i = 0; i < *n; i++) {
      double sum = 0;
      for (int e = start[i]; e < start[i + 1]; e++)
        sum += x[index[e]];
      y[i] += sum;
    }
  }
}
