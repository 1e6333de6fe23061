/* A sum of big-endian 32-bit words, in which each carry is added back in. */
#include <stddef.h>
#include <stdint.h>

uint32_t checksum(uint32_t seed, const uint8_t *data, size_t length) {
  uint64_t sum = seed;
  for (size_t i = 0; i < length; i++) {
    const size_t shift = 24 - 8 * (i % 4);
    sum += (uint32_t)data[i] << shift;
    if (sum > 0xffffffff) sum -= 0xffffffff;
  }
  return (uint32_t)sum;
}
