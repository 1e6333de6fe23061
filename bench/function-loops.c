/* Plain C loops over the functions of a library, as a C program that links it would write them. */
#include <stdint.h>

int32_t sum32(int32_t a, int32_t b);
uint8_t blend8(uint8_t a, uint8_t b);
uint32_t hash32(uint32_t x);
double mean(double a, double b);
uint64_t hash64(uint64_t x);

void loop_sum32(const int32_t *a, const int32_t *b, int32_t *out, int rows) {
  for (int i = 0; i < rows; i++) out[i] = sum32(a[i], b[i]);
}

void loop_sum32_with(const int32_t *a, int32_t b, int32_t *out, int rows) {
  for (int i = 0; i < rows; i++) out[i] = sum32(a[i], b);
}

void loop_hash32(const uint32_t *x, uint32_t *out, int rows) {
  for (int i = 0; i < rows; i++) out[i] = hash32(x[i]);
}

void loop_blend8(const uint8_t *a, const uint8_t *b, uint8_t *out, int rows) {
  for (int i = 0; i < rows; i++) out[i] = blend8(a[i], b[i]);
}

void loop_mean(const double *a, const double *b, double *out, int rows) {
  for (int i = 0; i < rows; i++) out[i] = mean(a[i], b[i]);
}

void loop_hash64(const uint64_t *x, uint64_t *out, int rows) {
  for (int i = 0; i < rows; i++) out[i] = hash64(x[i]);
}
