/* One call: look the function up, take its exact result, narrow that to an int. */
#include "mathtable.h"

#include <limits.h>
#include <stddef.h>

#include "mathtable_modes.h"

#if INT_MAX != 2147483647 || INT_MIN != -INT_MAX - 1
#error "mathtable needs a 32-bit two's complement int"
#endif

/* Every exact result, and every step towards one, fits in 64 bits. */
typedef long long exact_t;

/* A plain cast would be implementation-defined. Remainders say the same, and can be proved. */
static int low_32_bits(exact_t exact) {
  const exact_t span = 0x100000000;
  const exact_t above_int_min = (exact % span + span - INT_MIN) % span;
  return (int)(above_int_min + INT_MIN);
}

/* The only place that writes *res. The operands have been read by now, so it may point at them. */
static int narrow(exact_t exact, int *res, mathmode_t mode) {
  if (mode != MATH_WRAP && (exact < INT_MIN || exact > INT_MAX)) {
    if (mode != MATH_SATURATE) return MATH_OVERFLOW;
    exact = exact < 0 ? INT_MIN : INT_MAX;
  }
  *res = low_32_bits(exact);
  return MATH_OK;
}

static int add(const int *v, int *res, mathmode_t mode) {
  return narrow((exact_t)v[0] + v[1], res, mode);
}

static int sub(const int *v, int *res, mathmode_t mode) {
  return narrow((exact_t)v[0] - v[1], res, mode);
}

static int mult(const int *v, int *res, mathmode_t mode) {
  return narrow((exact_t)v[0] * v[1], res, mode);
}

/* v is x1, y1, x2, y2. */
static int slope(const int *v, int *res, mathmode_t mode) {
  const exact_t run = (exact_t)v[2] - v[0];
  const exact_t rise = (exact_t)v[3] - v[1];
  return run == 0 ? MATH_DIVIDE_BY_ZERO : narrow(rise / run, res, mode);
}

static const struct {
  int argc;
  int (*compute)(const int *operands, int *res, mathmode_t mode);
} table[MAX_FUNC_ID] = {
    [ADD] = {2, add},
    [SUB] = {2, sub},
    [MULT] = {2, mult},
    [SLOPE] = {4, slope},
};

int math_check(mathfunctype_t func, int argc) {
  /* The enum may be signed or not; as unsigned, a negative id is too large. */
  if ((unsigned)func >= MAX_FUNC_ID) return MATH_BAD_FUNCTION;
  return argc == table[func].argc ? MATH_OK : MATH_BAD_ARGC;
}

int math_call_mode(mathfunctype_t func, const matharg_t *arg, int *res, mathmode_t mode) {
  if (arg == NULL || res == NULL) return MATH_NULL_POINTER;
  const int status = math_check(func, arg->argc);
  if (status != MATH_OK) return status;
  /*@ calls add, sub, mult, slope; */ /* for the proof */
  return table[func].compute(arg->argc == 2 ? arg->arg.arg2 : arg->arg.arg4, res, mode);
}

int math_call(mathfunctype_t func, const matharg_t *arg, int *res) {
  return math_call_mode(func, arg, res, MATH_WRAP);
}
