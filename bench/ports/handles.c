/* The functions with handles that the benchmarks call. */
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

typedef struct {
  uint32_t sum;
} tally_t;

tally_t *tally_open(void) { return calloc(1, sizeof(tally_t)); }
void tally_close(tally_t *tally) { free(tally); }
uint32_t tally_add(tally_t *tally, uint32_t n) { return (tally->sum += n) & 0xffff; }

uint32_t tally_bytes(tally_t *tally, const uint8_t *bytes, size_t length) {
  for (size_t i = 0; i < length; i++) tally->sum += bytes[i];
  return tally->sum & 0xffff;
}
