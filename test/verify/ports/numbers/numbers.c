/* Functions of 64-bit integers, floats and doubles. The ports take each float operation to round
 * once, so a target with fused multiply-add needs -ffp-contract=off. */
#include <math.h>
#include <stdbool.h>
#include <stdint.h>

uint64_t mix64(uint64_t x) {
  x = (x ^ x >> 31) * 0xa3b195354a39b70du;
  x = (x ^ x >> 29) * 0x6c8e9cf570932bd5u;
  return x ^ x >> 32;
}

uint64_t next_state(uint64_t state) {
  state ^= state << 11;
  state ^= state >> 29;
  return state ^ state << 14;
}

/* From 0 up to 1, but never 1. */
double unit_from_bits(uint64_t bits) { return (double)(bits >> 11) * 0x1p-53; }

uint64_t advance_offset(uint64_t offset, uint32_t step) { return offset + step; }

/* Scales by a gain in 16.16 fixed point, rounding down. */
int64_t apply_gain(int32_t sample, int32_t gain) { return (int64_t)sample * gain >> 16; }

int64_t whole_seconds(int64_t nanoseconds) { return nanoseconds / 1000000000; }

/* Rounds down, so that the last moment before the epoch is in day -1. */
int64_t day_number(int64_t milliseconds) {
  return milliseconds / 86400000 - (milliseconds % 86400000 < 0);
}

/* Whether a double holds this integer and all those nearer to zero. */
bool in_exact_range(int64_t x) { return x >= -(INT64_C(1) << 53) && x <= INT64_C(1) << 53; }

int bit_length(uint64_t x) {
  int bits = 0;
  for (; x; x >>= 1) bits++;
  return bits;
}

uint32_t integer_root(uint64_t x) {
  uint32_t root = 0;
  for (uint32_t bit = 1u << 31; bit; bit >>= 1) {
    const uint64_t trial = root | bit;
    if (trial * trial <= x) root |= bit;
  }
  return root;
}

int64_t saturating_negate(int64_t x) { return x == INT64_MIN ? INT64_MAX : -x; }

float count_to_float(uint64_t count) { return (float)count; }

double round_to_cents(double amount) { return round(amount * 100) / 100; }

/* Halves go up. NaN is 0. */
uint16_t nearest_pixel(double x) { return !(x > 0) ? 0 : x >= 65535 ? 65535 : (uint16_t)round(x); }

/* Halves go to the even neighbour. NaN is silence. */
int16_t to_pcm(float sample) {
  if (isnan(sample)) return 0;
  const float scaled = sample * 32768;
  return scaled >= 32767 ? 32767 : scaled <= -32768 ? -32768 : (int16_t)rintf(scaled);
}

double clamp_unit(double x) { return x > 0 ? (x < 1 ? x : 1) : 0; }

double rectify(double level, double gain) { return fabs(level) * gain; }

double wrap_degrees(double angle) {
  const double rest = fmod(angle, 360);
  return rest < 0 ? rest + 360 : rest;
}

double midpoint(double a, double b) { return a / 2 + b / 2; }

/* The power of two at or below the size of x. It is 0 where there is none. */
int binary_exponent(double x) { return x == 0 || !isfinite(x) ? 0 : ilogb(x); }

float interpolate(float from, float to, float t) { return from + (to - from) * t; }

/* For small angles. */
float sine_series(float x) {
  const float square = x * x;
  return x * (1 + square * (-0.16666f + square * 0.00831f));
}
