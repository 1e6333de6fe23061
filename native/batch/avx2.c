#include "kernels.h"

#if HAS_AVX
#define KERNEL math_kernel_avx2
#define LANES 8
#define TARGET __attribute__((target("avx2")))
#include "loop.h"
#endif
