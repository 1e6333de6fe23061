/* A table that does all that the contract allows, and mathtable's own never does. */
#include <stdint.h>

#include "mathtable.h"

#ifndef MARK
#define MARK 1
#endif

/* The C library has a function of this name too. */
int step(int value) { return value + MARK; }

int math_call(mathfunctype_t func, const matharg_t *arg, int *res) {
  static int calls;
  const int *v = arg->arg.arg4;
  switch ((int)func) {
    case 0:
      *res = step(v[0]);
      return 0;
    case 1:
      *res = 99;
      return v[0]; /* writes, then fails with any status */
    case 2:
      *res = ++calls;
      return 0;
    case 3:
      *res = v[2] + v[3];
      return 0; /* whatever argc says */
    case 8: {   /* uses its argument as scratch, as C without `const` may */
      matharg_t *const own = (matharg_t *)(uintptr_t)arg;
      *res = own->argc++ + own->arg.arg4[3]++;
      return 0;
    }
    case 9:
      *res = (int)((uintptr_t)res / 64); /* differs between threads, as their stacks do */
      return 0;
    case -7:
      return 0; /* and writes nothing */
    default:
      return -1;
  }
}
