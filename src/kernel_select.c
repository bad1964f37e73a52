#include "kernel.h"

const kernel_set *kernel_available(int rank) {
  const kernel_set *usable[3];
  int count = 0;
#ifdef DIGOF_X86_KERNELS
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
    if (__builtin_cpu_supports("avx512f"))
      usable[count++] = &kernel_avx512;
    usable[count++] = &kernel_avx2;
  }
#endif
#ifdef DIGOF_ARM_KERNELS
  usable[count++] = &kernel_neon;
#endif
  usable[count++] = &kernel_portable;
  return rank >= 0 && rank < count ? usable[rank] : NULL;
}
