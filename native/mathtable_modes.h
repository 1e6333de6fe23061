/* What mathtable.h leaves open: the statuses, and the choice of overflow mode. */
#ifndef MATHTABLE_MODES_H
#define MATHTABLE_MODES_H

#ifdef __cplusplus
extern "C" {
#endif

#include "mathtable.h"

typedef enum {
  MATH_OK = 0,
  MATH_BAD_FUNCTION = -1,
  MATH_BAD_ARGC = -2,
  MATH_NULL_POINTER = -3,
  MATH_DIVIDE_BY_ZERO = -4,
  MATH_OVERFLOW = -5
} mathstatus_t;

/* What becomes of an exact result that does not fit in an int. */
typedef enum {
  MATH_WRAP,    /* keep its low 32 bits */
  MATH_ERROR,   /* fail with MATH_OVERFLOW */
  MATH_SATURATE /* clamp it to INT_MIN or INT_MAX */
} mathmode_t;

/* math_call in the given mode. Any other value of `mode` acts as MATH_ERROR. */
int math_call_mode(mathfunctype_t func, const matharg_t *arg, int *res, mathmode_t mode);

/* MATH_OK if `func` is in the table and takes `argc` operands, else the status that says why. */
int math_check(mathfunctype_t func, int argc);

#ifdef __cplusplus
}
#endif

#endif /* MATHTABLE_MODES_H */
