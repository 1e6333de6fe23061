/* A plain C loop over a library's math_call: the floor for a batch through a loaded table. */
#include "mathtable.h"

int loop(int func, const int *a, const int *b, const int *c, const int *d, int *out, int rows) {
  int failed = 0;
  if (func == SLOPE) {
    for (int i = 0; i < rows; i++) {
      const matharg_t arg = {4, {.arg4 = {a[i], b[i], c[i], d[i]}}};
      failed += math_call(SLOPE, &arg, &out[i]) != 0;
    }
  } else {
    for (int i = 0; i < rows; i++) {
      const matharg_t arg = {2, {.arg2 = {a[i], b[i]}}};
      failed += math_call((mathfunctype_t)func, &arg, &out[i]) != 0;
    }
  }
  return failed;
}
