/* Plain int arithmetic, as old code has it: whatever overflows is undefined. */
#include "ops.h"

int op_add(const int *v, int *res) {
  *res = v[0] + v[1];
  return 0;
}

int op_sub(const int *v, int *res) {
  *res = v[0] - v[1];
  return 0;
}

int op_mult(const int *v, int *res) {
  *res = v[0] * v[1];
  return 0;
}

int op_slope(const int *v, int *res) {
  const int rise = v[3] - v[1];
  const int run = v[2] - v[0];
  if (run == 0) return 1;
#if ROUND /* to nearest, with halves away from zero */
  *res = ((rise < 0) == (run < 0) ? rise + run / 2 : rise - run / 2) / run;
#else
  *res = rise / run;
#endif
  return 0;
}

int op_mod(const int *v, int *res) {
  if (v[1] == 0) return 1;
  *res = v[0] % v[1];
  return 0;
}
