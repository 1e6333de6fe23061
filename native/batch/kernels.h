/* Which kernels this compiler can build. */
#ifndef MATHTABLE_KERNELS_H
#define MATHTABLE_KERNELS_H

#include "batch.h"

/* The kernels are written in the vector extensions of GCC and clang. Any other compiler, MSVC among
 * them, builds the portable kernel alone, one row at a time. */
#ifndef HAS_VECTORS
#if defined(__clang__) || (defined(__GNUC__) && __GNUC__ >= 9)
#define HAS_VECTORS 1
#else
#define HAS_VECTORS 0
#endif
#endif

/* Windows is left out: clang-cl links no CPU detection, and MinGW misaligns wide vectors. */
#if HAS_VECTORS && defined(__x86_64__) && !defined(_WIN32)
#define HAS_AVX 1
#else
#define HAS_AVX 0
#endif

mathkernel_fn math_kernel_portable, math_kernel_avx2, math_kernel_avx512;

#endif /* MATHTABLE_KERNELS_H */
