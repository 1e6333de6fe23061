/* The platform's baseline: SSE2 on x86-64, NEON on arm64. */
#include "kernels.h"

#define KERNEL math_kernel_portable
#define LANES (HAS_VECTORS ? 4 : 1)
#define TARGET
#include "loop.h"
