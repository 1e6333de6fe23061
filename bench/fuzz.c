/* libFuzzer's side of the search benchmark: a port against mathtable.c, built as `reference`. */
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "mathtable.h"

int reference(mathfunctype_t func, const matharg_t *arg, int *res);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
  matharg_t arg;
  if (size < sizeof arg.arg + 1) return 0;
  const mathfunctype_t func = (mathfunctype_t)(bytes[sizeof arg.arg] % MAX_FUNC_ID);
  arg.argc = func == SLOPE ? 4 : 2;
  memcpy(&arg.arg, bytes, sizeof arg.arg);
  int expected = 0, actual = 0;
  const int agree = !reference(func, &arg, &expected) == !math_call(func, &arg, &actual);
  if (!agree || expected != actual) abort();
  return 0;
}
