/* How the entries of `verify` reach their columns. UBSan's checks of these accesses would take as
 * long as a small function does. The rules at the top of rows.h hold here too. */
#include "rows.h"

#define MATHTABLE_UNCHECKED \
  static __inline__ __attribute__((__always_inline__, __no_sanitize__("undefined")))

#define MATHTABLE_CELLS(T)                                                                \
  MATHTABLE_UNCHECKED T T##_get(const T *mathtable_from, mathtable_size_t mathtable_at) { \
    return mathtable_from[mathtable_at];                                                  \
  }                                                                                       \
  MATHTABLE_UNCHECKED void T##_put(void *mathtable_to, mathtable_size_t mathtable_at,     \
                                   T mathtable_value) {                                   \
    ((T *)mathtable_to)[mathtable_at] = mathtable_value;                                  \
  }

MATHTABLE_CELLS(mathtable_bool)
MATHTABLE_CELLS(mathtable_int8)
MATHTABLE_CELLS(mathtable_uint8)
MATHTABLE_CELLS(mathtable_int16)
MATHTABLE_CELLS(mathtable_uint16)
MATHTABLE_CELLS(mathtable_int32)
MATHTABLE_CELLS(mathtable_uint32)
MATHTABLE_CELLS(mathtable_int64)
MATHTABLE_CELLS(mathtable_uint64)
MATHTABLE_CELLS(mathtable_float32)
MATHTABLE_CELLS(mathtable_float64)
MATHTABLE_CELLS(mathtable_span_t)
