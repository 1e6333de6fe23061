/* 16.16 fixed point: a fixed_t holds a number times 65,536. There is no math_call here. */
#include <stdint.h>

typedef int32_t fixed_t;

fixed_t fixed_mul(fixed_t a, fixed_t b) { return (fixed_t)((int64_t)a * b >> 16); }

/* From 0.0 to 1.0, as a byte. */
uint8_t fixed_to_byte(fixed_t x) { return x < 0 ? 0 : x >= 1 << 16 ? 255 : (uint8_t)(x >> 8); }

fixed_t fixed_from_byte(uint8_t byte) { return byte * 257; }
