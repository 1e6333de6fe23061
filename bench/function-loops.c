/* Plain C loops over the functions of a library: the floor for their batches. */
#include <stdint.h>

int32_t sum32(int32_t a, int32_t b);
uint8_t blend8(uint8_t a, uint8_t b);

void loop32(const int32_t *a, const int32_t *b, int32_t *out, int rows) {
  for (int i = 0; i < rows; i++) out[i] = sum32(a[i], b[i]);
}

void loop8(const uint8_t *a, const uint8_t *b, uint8_t *out, int rows) {
  for (int i = 0; i < rows; i++) out[i] = blend8(a[i], b[i]);
}
