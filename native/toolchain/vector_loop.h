/* A second way into a plain function of numbers, for batches: a loop that the compiler can make
 * vector code of. src/toolchain/library/vector-loops.ts writes it, and native/node/function_batch.h
 * calls it. The rules at the top of rows.h hold here too.
 */
#ifndef MATHTABLE_VECTOR_LOOP_H
#define MATHTABLE_VECTOR_LOOP_H

#include "rows.h"

enum { MATHTABLE_VECTOR_COLUMNS = 8, MATHTABLE_GROUP_ROWS = 64 };

/* It computes whole groups of rows. Each column has a cell for each row, and none is `out`. */
#define MATHTABLE_COLUMN(k) const void *__restrict mathtable_##k
#define MATHTABLE_VECTOR_LOOP(name)                                                             \
  void name(mathtable_size_t mathtable_groups, void *__restrict mathtable_out,                  \
            MATHTABLE_COLUMN(0), MATHTABLE_COLUMN(1), MATHTABLE_COLUMN(2), MATHTABLE_COLUMN(3), \
            MATHTABLE_COLUMN(4), MATHTABLE_COLUMN(5), MATHTABLE_COLUMN(6), MATHTABLE_COLUMN(7))

/* The addon calls these loops only on a CPU that can run them. AVX2 has no fused multiply-add.
 * On Windows, GCC misaligns wide vectors on the stack. */
#if defined(__x86_64__) && !defined(_WIN32)
#define MATHTABLE_VECTOR_CODE __attribute__((__flatten__, __target__("avx2")))
#else
#define MATHTABLE_VECTOR_CODE __attribute__((__flatten__))
#endif

#endif /* MATHTABLE_VECTOR_LOOP_H */
