/* Which kernels this machine can run. */
#include "kernels.h"

static const mathkernel_t kernels[] = {
    {"portable", math_kernel_portable},
#if HAS_AVX
    {"avx2", math_kernel_avx2},
    {"avx512", math_kernel_avx512},
#endif
};

/* The builtin asks XGETBV as well as CPUID, so it knows whether the OS saves the registers. */
static int runnable_kernels(void) {
#if HAS_AVX
  if (!__builtin_cpu_supports("avx2")) return 1;
  const bool avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
                      __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl");
  return avx512 ? 3 : 2;
#else
  return 1;
#endif
}

const mathkernel_t *math_kernel(int index) {
  return index >= 0 && index < runnable_kernels() ? &kernels[index] : NULL;
}
