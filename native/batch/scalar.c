/* Rows one at a time: for a loaded table, and for a function that has no vector kernel. */
#include <limits.h>
#include <string.h>

#include "kernels.h"

/* A loaded table may return any int. */
static signed char clamped(int status) {
  return (signed char)(status < SCHAR_MIN ? SCHAR_MIN : status > SCHAR_MAX ? SCHAR_MAX : status);
}

/* Few enough rows for a scalar to be spread into a column on the stack. */
enum { BLOCK = 256 };

/* Runs rows from *row until `end`, or until one fails, and returns that one's status. Callers pass
 * constants for `argc` and `loaded`, which gives each kind of batch its own loop. */
static inline int run(const mathbatch_t *batch, int argc, bool loaded, const int *const columns[],
                      int *out, size_t *row, size_t end) {
  mathcall_fn *const table = batch->table;
  const int func = batch->func;
  const int *a = columns[0], *b = columns[1], *c = columns[2], *d = columns[3];
  for (size_t i = *row; i < end; i++) {
    const matharg_t arg = {argc,
                           {.arg4 = {a[i], b[i], argc == 4 ? c[i] : 0, argc == 4 ? d[i] : 0}}};
    int result = 0; /* not `out` itself: other people's C may write it and then fail */
    const int status =
        loaded ? table(func, &arg, &result)
               : math_call_mode((mathfunctype_t)func, &arg, &result, (mathmode_t)batch->mode);
    if (status != MATH_OK) {
      *row = i;
      return status;
    }
    out[i] = result;
  }
  return MATH_OK;
}

mathfailure_t math_kernel_scalar(const mathbatch_t *batch, size_t start, size_t end) {
  if (batch->status) memset(batch->status + start, MATH_OK, end - start);
  const int argc = batch->argc == 4 ? 4 : 2;
  int spread[MATH_MAX_ARGC][BLOCK];
  for (int k = 0; k < argc; k++) {
    for (int i = 0; !batch->columns[k] && i < BLOCK; i++) spread[k][i] = batch->scalars[k];
  }
  mathfailure_t first = {0, MATH_OK};
  for (size_t count; start < end; start += count) {
    count = end - start < BLOCK ? end - start : BLOCK;
    const int *columns[MATH_MAX_ARGC] = {0};
    for (int k = 0; k < argc; k++)
      columns[k] = batch->columns[k] ? batch->columns[k] + start : spread[k];
    int *const out = batch->out + start;
    for (size_t row = 0;; row++) {
      const int status = !batch->table ? run(batch, argc, false, columns, out, &row, count)
                         : argc == 2   ? run(batch, 2, true, columns, out, &row, count)
                                       : run(batch, 4, true, columns, out, &row, count);
      if (status == MATH_OK) break;
      if (batch->status) batch->status[start + row] = clamped(status);
      if (first.status == MATH_OK) first = (mathfailure_t){start + row, status};
    }
  }
  return first;
}
