/* Rows one at a time: for a loaded table, and for a function that has no vector kernel. */
#include <limits.h>
#include <stdint.h>
#include <string.h>

#include "kernels.h"

/* A loaded table may return any int. */
static signed char clamped(int status) {
  return (signed char)(status < SCHAR_MIN ? SCHAR_MIN : status > SCHAR_MAX ? SCHAR_MAX : status);
}

/* Callers pass constants for `argc` and `loaded`, which gives each kind of batch its own loop. */
static inline mathfailure_t run(const mathbatch_t *batch, int argc, bool loaded, size_t row,
                                size_t end) {
  const int *columns[MATH_MAX_ARGC];
  size_t masks[MATH_MAX_ARGC]; /* 0 holds a scalar's column at its one value */
  for (int k = 0; k < argc; k++) {
    columns[k] = batch->columns[k] ? batch->columns[k] : &batch->scalars[k];
    masks[k] = batch->columns[k] ? SIZE_MAX : 0;
  }
  mathcall_fn *const table = batch->table;
  const int func = batch->func;
  int *const out = batch->out;
  mathfailure_t first = {0, MATH_OK};
  for (; row < end; row++) {
    matharg_t arg = {argc, {.arg4 = {0}}};
    for (int k = 0; k < argc; k++) arg.arg.arg4[k] = columns[k][row & masks[k]];
    int result = 0; /* not `out` itself: other people's C may write it and then fail */
    const int status =
        loaded ? table(func, &arg, &result)
               : math_call_mode((mathfunctype_t)func, &arg, &result, (mathmode_t)batch->mode);
    if (status == MATH_OK) {
      out[row] = result;
      continue;
    }
    if (batch->status) batch->status[row] = clamped(status);
    if (first.status == MATH_OK) first = (mathfailure_t){row, status};
  }
  return first;
}

mathfailure_t math_kernel_scalar(const mathbatch_t *batch, size_t begin, size_t end) {
  if (batch->status) memset(batch->status + begin, MATH_OK, end - begin);
  if (batch->argc != 4) {
    return batch->table ? run(batch, 2, true, begin, end) : run(batch, 2, false, begin, end);
  }
  return batch->table ? run(batch, 4, true, begin, end) : run(batch, 4, false, begin, end);
}
