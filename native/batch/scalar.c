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

/* Made anew for each row, since other people's C may write to its argument, or write a result and
 * then fail. Side by side, the unused operands and the result are zeroed by one 16-byte store. */
typedef struct {
  matharg_t arg;
  int result, padding;
} call_t;
enum { AFTER_PAIR = 3 * sizeof(int) }; /* argc and two operands */

/* Runs rows from *row until `end`, or until one fails, and returns that one's status. Callers pass
 * constants for `argc` and `loaded`, which gives each kind of batch its own loop. */
static inline int run(const mathbatch_t *batch, int argc, bool loaded, const int *const columns[],
                      int *out, size_t *row, size_t end) {
  mathcall_fn *const table = batch->table;
  const int func = batch->func;
  const int *a = columns[0], *b = columns[1], *c = columns[2], *d = columns[3];
#ifdef __GNUC__
#pragma GCC unroll 4
#endif
  for (size_t i = *row; i < end; i++) {
    call_t call;
    memset((char *)&call + AFTER_PAIR, 0, sizeof call - AFTER_PAIR);
    call.arg.argc = argc, call.arg.arg.arg4[0] = a[i], call.arg.arg.arg4[1] = b[i];
    if (argc == 4) call.arg.arg.arg4[2] = c[i], call.arg.arg.arg4[3] = d[i];
    const int status = loaded ? table(func, &call.arg, &call.result)
                              : math_call_mode((mathfunctype_t)func, &call.arg, &call.result,
                                               (mathmode_t)batch->mode);
    if (status != MATH_OK) {
      *row = i;
      return status;
    }
    out[i] = call.result;
  }
  *row = end;
  return MATH_OK;
}

/* The commonest loop. It runs faster on its own than inlined beside the others. */
#ifdef __GNUC__
__attribute__((noinline, aligned(64)))
#endif
static int
run_pairs(const mathbatch_t *batch, const int *const columns[], int *out, size_t *row, size_t end) {
  return run(batch, 2, true, columns, out, row, end);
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
                         : argc == 2   ? run_pairs(batch, columns, out, &row, count)
                                       : run(batch, 4, true, columns, out, &row, count);
      if (status == MATH_OK) break;
      if (batch->status) batch->status[start + row] = clamped(status);
      if (first.status == MATH_OK) first = (mathfailure_t){start + row, status};
    }
  }
  return first;
}
