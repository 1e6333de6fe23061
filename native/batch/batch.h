/* Many calls of one function at once. */
#ifndef MATHTABLE_BATCH_H
#define MATHTABLE_BATCH_H

#include <stdbool.h>
#include <stddef.h>

#include "../mathtable_modes.h"

#ifdef __cplusplus
extern "C" {
#endif

enum { MATH_MAX_ARGC = 4 };

/* Someone else's math_call. The id is an int, since theirs may go past our enum. */
typedef int mathcall_fn(int func, const matharg_t *arg, int *res);

typedef struct {
  mathcall_fn *table; /* computes every row, in place of a kernel; NULL for our own table */
  int func;           /* any value; a bad one fails every row */
  int mode;           /* a mathmode_t */
  int argc;
  const int *columns[MATH_MAX_ARGC]; /* NULL where every row takes the scalar instead */
  int scalars[MATH_MAX_ARGC];
  int *out;            /* may equal a column, but overlaps nothing otherwise */
  signed char *status; /* NULL if not wanted */
  size_t rows;
} mathbatch_t;

/* The first row that failed; `status` is MATH_OK if none did. */
typedef struct {
  size_t row;
  int status;
} mathfailure_t;

/* Computes rows [begin, end) of a batch whose func and argc are valid. */
typedef mathfailure_t mathkernel_fn(const mathbatch_t *batch, size_t begin, size_t end);

typedef struct {
  const char *name;
  mathkernel_fn *run;
} mathkernel_t;

/* Narrowest first. */
extern const mathkernel_t math_kernels[];

/* How many of them this CPU and OS can run. Asking the CPU is slow, so keep the answer. */
int math_kernel_count(void);

/* Computes every row, on at most `threads` threads. A failed row's `out` is not written. */
mathfailure_t math_batch(const mathbatch_t *batch, const mathkernel_t *kernel, int threads);

/* Has `run` compute every row, a share at a time, on at most `threads` threads. */
mathfailure_t math_share_rows(const mathbatch_t *batch, mathkernel_fn *run, int threads);

#ifdef __cplusplus
}
#endif

#endif /* MATHTABLE_BATCH_H */
