// math_call in C++.  Check it with: mathtable verify --strict port.cpp
#include <cstdint>

#include "mathtable.h"

int math_call(mathfunctype_t func, const matharg_t *arg, int *res) {
  if (arg == nullptr || res == nullptr) return -3;
  if (static_cast<unsigned>(func) >= MAX_FUNC_ID) return -1;
  if (arg->argc != (func == SLOPE ? 4 : 2)) return -2;

  const auto at = [arg](int i) -> std::int64_t {
    return arg->argc == 4 ? arg->arg.arg4[i] : arg->arg.arg2[i];
  };
  if (func == SLOPE && at(2) == at(0)) return -4;
  *res = static_cast<int>(func == ADD    ? at(0) + at(1)
                          : func == SUB  ? at(0) - at(1)
                          : func == MULT ? at(0) * at(1)
                                         : (at(3) - at(1)) / (at(2) - at(0)));
  return 0;
}
