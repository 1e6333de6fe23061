#include "kernels.h"

#if HAS_AVX
#define KERNEL math_kernel_avx512
#define LANES 16
#define TARGET __attribute__((target("avx512f,avx512bw,avx512dq,avx512vl")))
#include "loop.h"
#endif
