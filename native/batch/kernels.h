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

/* On Windows, GCC misaligns wide vectors on the stack, and clang-cl may hide their intrinsics. */
#if HAS_VECTORS && defined(__x86_64__) && \
    (!defined(_WIN32) || (defined(__clang__) && !defined(_MSC_VER)))
#define HAS_AVX 1
#else
#define HAS_AVX 0
#endif

mathkernel_fn math_kernel_scalar, math_kernel_portable, math_kernel_avx2, math_kernel_avx512;

#endif /* MATHTABLE_KERNELS_H */
