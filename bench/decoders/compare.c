/* Compares a decoder with a faulty copy, as `verify --ok 0.. --written out` does. libFuzzer drives
 * it, unless CALLS names a file of recorded calls. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef int decode_fn(const uint8_t *in, size_t in_size, uint8_t *out, size_t out_size);
decode_fn decode, faulty_decode;

enum { DIFFERS = 77, HANG_SECONDS = 2 };

static void compare(const uint8_t *in, size_t size, size_t room) {
  uint8_t *const expected = calloc(room, 1), *const actual = calloc(room, 1);
  const int right = decode(in, size, expected, room), got = faulty_decode(in, size, actual, room);
  if (right < 0 ? got >= 0 : got != right || memcmp(expected, actual, (size_t)right))
    _Exit(DIFFERS);
  free(expected);
  free(actual);
}

/* Each call is the size of its input and of its output, and then the input. */
int LLVMFuzzerInitialize(int *argc, char ***argv) {
  (void)argc, (void)argv;
  FILE *const file = getenv("CALLS") ? fopen(getenv("CALLS"), "rb") : NULL;
  if (!file) return 0;
  for (uint32_t sizes[2], count = 0; fread(sizes, sizeof sizes, 1, file) == 1; count++) {
    uint8_t *const in = malloc(sizes[0]);
    if (fread(in, 1, sizes[0], file) != sizes[0]) break;
    if (count % 64 == 0) alarm(HANG_SECONDS);
    compare(in, sizes[0], sizes[1]);
    free(in);
  }
  _Exit(0);
}

/* The first two bytes say how much room the output has. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  if (size >= 2) compare(data + 2, size - 2, (size_t)(data[0] << 8 | data[1]));
  return 0;
}
