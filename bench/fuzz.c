/* libFuzzer's side of the search benchmark: one function of rare.c, against its right version.
 * The benchmark names them in PORT and ORIGINAL, and gives the number of their OPERANDS. */
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#if OPERANDS == 2
uint32_t PORT(int32_t, int32_t), ORIGINAL(int32_t, int32_t);
#define CALL(function, v) function(v[0], v[1])
#else
uint32_t PORT(int32_t, int32_t, int32_t, int32_t), ORIGINAL(int32_t, int32_t, int32_t, int32_t);
#define CALL(function, v) function(v[0], v[1], v[2], v[3])
#endif

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
  int32_t operands[4];
  if (size < sizeof operands) return 0;
  memcpy(operands, bytes, sizeof operands);
  if (CALL(PORT, operands) != CALL(ORIGINAL, operands)) abort();
  return 0;
}
