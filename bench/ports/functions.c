/* The plain functions that the benchmarks call and verify. */
#include <stdint.h>

int32_t sum32(int32_t a, int32_t b) { return (int32_t)((uint32_t)a + (uint32_t)b); }

uint8_t blend8(uint8_t a, uint8_t b) { return (uint8_t)((a * b + 127) / 255); }

uint32_t hash32(uint32_t x) {
  x = (x ^ x >> 15) * 0x2c1b3c6du;
  x = (x ^ x >> 13) * 0x297a2d39u;
  return x ^ x >> 16;
}
