/* math_call in C.  Check it with: mathtable verify --strict port.c */
#include <stdint.h>

#include "mathtable.h"

int math_call(mathfunctype_t func, const matharg_t *arg, int *res) {
  if (!arg || !res) return -3;
  if ((unsigned)func >= MAX_FUNC_ID) return -1;
  if (arg->argc != (func == SLOPE ? 4 : 2)) return -2;

  /* 64 bits hold every exact result, so nothing here overflows. */
  const int *v = func == SLOPE ? arg->arg.arg4 : arg->arg.arg2;
  const int64_t a = v[0], b = v[1];
  if (func == SLOPE && v[2] == a) return -4;
  const int64_t exact = func == ADD    ? a + b
                        : func == SUB  ? a - b
                        : func == MULT ? a * b
                                       : (v[3] - b) / (v[2] - a);
  *res = (int32_t)(uint32_t)exact;
  return 0;
}
