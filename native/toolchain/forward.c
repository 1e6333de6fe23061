/* A math_call of C linkage for C++ that has none. The build defines MANGLED as their symbol. */
#include "../mathtable.h"

int MANGLED(mathfunctype_t func, const matharg_t *arg, int *res);

int math_call(mathfunctype_t func, const matharg_t *arg, int *res) {
  return MANGLED(func, arg, res);
}
