#include "mathtable.h"
#include "ops.h"

static op_t *const ops[MAX_FUNC_ID] = {op_add, op_sub, op_mult, op_slope, op_mod};

int math_call(mathfunctype_t func, const matharg_t *arg, int *res) {
  if ((unsigned)func >= MAX_FUNC_ID || arg->argc != (func == SLOPE ? 4 : 2)) return 1;
  return ops[func](arg->argc == 4 ? arg->arg.arg4 : arg->arg.arg2, res);
}
