/* math_call and its modes, against values worked out by hand. */
#include <limits.h>

#include "check.h"
#include "mathtable_modes.h"

enum { UNTOUCHED = 77 };

static int gives(mathfunctype_t func, matharg_t arg, mathmode_t mode, int status, int result) {
  int res = UNTOUCHED;
  const int got =
      mode == MATH_WRAP ? math_call(func, &arg, &res) : math_call_mode(func, &arg, &res, mode);
  return got == status && res == result;
}

static matharg_t two(int a, int b) { return (matharg_t){2, {.arg2 = {a, b}}}; }

static matharg_t four(int a, int b, int c, int d) { return (matharg_t){4, {.arg4 = {a, b, c, d}}}; }

static int overflows(mathfunctype_t func, matharg_t arg, int wrapped, int saturated) {
  return gives(func, arg, MATH_WRAP, MATH_OK, wrapped) &&
         gives(func, arg, MATH_SATURATE, MATH_OK, saturated) &&
         gives(func, arg, MATH_ERROR, MATH_OVERFLOW, UNTOUCHED);
}

int main(void) {
  CHECK(gives(ADD, two(2, 3), MATH_WRAP, MATH_OK, 5));
  CHECK(gives(SUB, two(-1, INT_MAX), MATH_ERROR, MATH_OK, INT_MIN));
  CHECK(gives(SLOPE, four(0, 0, 2, -7), MATH_WRAP, MATH_OK, -3));
  CHECK(gives(SLOPE, four(INT_MIN, INT_MAX, INT_MAX, INT_MIN), MATH_ERROR, MATH_OK, -1));
  CHECK(overflows(ADD, two(INT_MAX, 1), INT_MIN, INT_MAX));
  CHECK(overflows(SUB, two(INT_MIN, 1), INT_MAX, INT_MIN));
  CHECK(overflows(MULT, two(INT_MIN, INT_MIN), 0, INT_MAX));
  CHECK(overflows(SLOPE, four(0, 0, -1, INT_MIN), INT_MIN, INT_MAX));

  /* Pointers are checked first, then the function, argc and the arithmetic. */
  int res = UNTOUCHED;
  matharg_t arg = two(1, 2);
  CHECK(math_call(MAX_FUNC_ID, NULL, &res) == MATH_NULL_POINTER && res == UNTOUCHED);
  CHECK(math_call(MAX_FUNC_ID, &arg, NULL) == MATH_NULL_POINTER);
  const int bad[] = {INT_MIN, -1, 5, 258, INT_MAX};
  for (int i = 0; i < 5; i++) {
    arg.argc = bad[i];
    CHECK(gives((mathfunctype_t)bad[i], arg, MATH_WRAP, MATH_BAD_FUNCTION, UNTOUCHED));
    CHECK(gives(ADD, arg, MATH_WRAP, MATH_BAD_ARGC, UNTOUCHED));
  }
  CHECK(gives(MAX_FUNC_ID, two(1, 2), MATH_WRAP, MATH_BAD_FUNCTION, UNTOUCHED));
  CHECK(gives(SLOPE, two(1, 1), MATH_WRAP, MATH_BAD_ARGC, UNTOUCHED));
  CHECK(gives(SLOPE, four(1, 1, 1, 9), MATH_SATURATE, MATH_DIVIDE_BY_ZERO, UNTOUCHED));

  for (int i = 0; i < 4; i++) {
    arg = four(1, 2, 3, 12);
    CHECK(math_call(SLOPE, &arg, &arg.arg.arg4[i]) == MATH_OK && arg.arg.arg4[i] == 5);
  }
  arg = two(6, 7);
  CHECK(math_call(MULT, &arg, &arg.argc) == MATH_OK && arg.argc == 42);

  puts("ok");
  return 0;
}
