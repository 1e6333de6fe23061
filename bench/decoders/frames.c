/* A decoder with a checksum. After "FRM1" come frames: a kind, a size of two bytes, a body, and the
 * Adler-32 of all that. Gives the bytes written, or -1. */
#include <stddef.h>
#include <stdint.h>
#include <string.h>

enum { END, PLAIN, RUNS, DELTAS, COMMENT = 128 };

static uint32_t adler(const uint8_t *p, size_t size) {
  uint32_t low = 1, high = 0;
  for (size_t i = 0; i < size; i++) {
    low = (low + p[i]) % 65521;
    high = (high + low) % 65521;
  }
  return high << 16 | low;
}

static uint32_t big_endian(const uint8_t *p, int size) {
  uint32_t value = 0;
  for (int i = 0; i < size; i++) value = value << 8 | p[i];
  return value;
}

/* Pairs of a count and a byte. A count from 240 on stands for a multiple of 64. */
static int runs(const uint8_t *body, size_t size, uint8_t *out, size_t room) {
  size_t used = 0;
  if (size % 2 != 0) return -1;
  for (size_t at = 0; at < size; at += 2) {
    const size_t count = body[at] < 240 ? body[at] + 1u : (body[at] - 236u) * 64;
    if (count > room - used) return -1;
    memset(out + used, body[at + 1], count);
    used += count;
  }
  return (int)used;
}

/* Samples of 16 bits, each as its distance from the last: a zigzag number of up to three bytes. */
static int deltas(const uint8_t *body, size_t size, uint8_t *out, size_t room) {
  size_t used = 0;
  int sample = 0;
  for (size_t at = 0; at < size;) {
    int zigzag = 0, shift = 0;
    do {
      if (at == size || shift > 14) return -1;
      zigzag |= (body[at] & 127) << shift;
      shift += 7;
    } while (body[at++] >= 128);
    sample += zigzag & 1 ? -(zigzag >> 1) - 1 : zigzag >> 1;
    if (sample > 32767) sample = 32767;
    if (sample < -32768) sample = -32768;
    if (room - used < 2) return -1;
    out[used++] = (uint8_t)sample;
    out[used++] = (uint8_t)(sample >> 8);
  }
  return (int)used;
}

int decode(const uint8_t *in, size_t in_size, uint8_t *out, size_t out_size) {
  size_t used = 0;
  if (in_size < 4 || memcmp(in, "FRM1", 4) != 0) return -1;
  for (size_t at = 4; in_size - at >= 7;) {
    const uint8_t kind = in[at], *const body = in + at + 3;
    const size_t size = big_endian(in + at + 1, 2);
    if (size > in_size - at - 7) return -1;
    if (adler(in + at, size + 3) != big_endian(body + size, 4)) return -1;
    at += size + 7;
    if (kind == END) return size == 0 && at == in_size ? (int)used : -1;
    int added = kind >= COMMENT ? 0 : -1;
    if (kind == RUNS) added = runs(body, size, out + used, out_size - used);
    if (kind == DELTAS) added = deltas(body, size, out + used, out_size - used);
    if (kind == PLAIN && size <= out_size - used) memcpy(out + used, body, size), added = (int)size;
    if (added < 0) return -1;
    used += (size_t)added;
  }
  return -1;
}
