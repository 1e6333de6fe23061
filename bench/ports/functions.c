/* The plain functions that the benchmarks call and verify. */
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

int32_t sum32(int32_t a, int32_t b) { return (int32_t)((uint32_t)a + (uint32_t)b); }

uint8_t blend8(uint8_t a, uint8_t b) { return (uint8_t)((a * b + 127) / 255); }

uint32_t hash32(uint32_t x) {
  x = (x ^ x >> 15) * 0x2c1b3c6du;
  x = (x ^ x >> 13) * 0x297a2d39u;
  return x ^ x >> 16;
}

double mean(double a, double b) { return (a + b) / 2; }

uint64_t hash64(uint64_t x) { return (x ^ x >> 32) * 0x9e3779b97f4a7c15u; }

uint32_t checksum(const uint8_t *bytes, size_t length) {
  uint32_t sum = 0;
  for (size_t i = 0; i < length; i++) sum += bytes[i];
  return sum;
}

/* The other types, which an app may call as well. */
bool is_between(int8_t low, int16_t x, uint16_t high) { return low <= x && x <= high; }

float scaled(float x, int64_t factor) { return x * (float)factor; }

int16_t sample_at(const int16_t *samples, int count, const char *name) {
  return samples[name[0] % count];
}
