/* The functions of a double and of bytes that the sweep benchmark verifies. */
#include <stdint.h>

double soft_clip(double x) { return x / (1 + (x < 0 ? -x : x)); }

/* The key has 16 bytes. */
uint32_t hash_key(const uint8_t *key) {
  uint32_t hash = 0x1f35a7bdu;
  for (int i = 0; i < 16; i++) hash = (hash ^ key[i]) * 0x2c1b3c6du;
  return hash ^ hash >> 16;
}
