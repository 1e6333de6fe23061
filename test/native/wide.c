/* Plain functions of every type, with arrays, text, many operands and state. */
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define FOR_TYPE(name, T)                \
  T same_##name(T x) { return x; }       \
  void reverse_##name(T *xs, size_t n) { \
    for (size_t i = 0; i < n / 2; i++) { \
      const T first = xs[i];             \
      xs[i] = xs[n - 1 - i];             \
      xs[n - 1 - i] = first;             \
    }                                    \
  }

FOR_TYPE(bool, bool)
FOR_TYPE(int8, int8_t)
FOR_TYPE(uint8, uint8_t)
FOR_TYPE(int16, int16_t)
FOR_TYPE(uint16, uint16_t)
FOR_TYPE(int32, int32_t)
FOR_TYPE(uint32, uint32_t)
FOR_TYPE(int64, int64_t)
FOR_TYPE(uint64, uint64_t)
FOR_TYPE(float32, float)
FOR_TYPE(float64, double)

/* Each operand is one hexadecimal digit of the result. */
uint64_t digits(int8_t a, uint8_t b, int16_t c, uint16_t d, int32_t e, uint32_t f, int64_t g,
                uint64_t h, float i, double j, bool k, int l, double m, int64_t n, float o, int p) {
  const double all[] = {a, b, c, d, e, f, (double)g, (double)h, i, j, k, l, m, (double)n, o, p};
  uint64_t result = 0;
  for (int at = 0; at < 16; at++) result = result << 4 | (uint64_t)all[at];
  return result;
}

/* What follows reads or writes every element that it is told of, for the sanitizers to watch. */

static uint32_t calls;
uint32_t count_calls(void) { return calls; }

uint32_t sum(const void *bytes, size_t length, uint32_t start) {
  calls++;
  for (size_t i = 0; i < length; i++) start += ((const uint8_t *)bytes)[i];
  return start;
}

uint32_t sum_few(const uint8_t *bytes, int8_t count) { return sum(bytes, (size_t)count, 0); }

bool is_null(const char *bytes, int n) { return bytes == NULL && n == 0; }

void split(uint32_t x, uint8_t *out) {
  calls++;
  for (int i = 0; i < 4; i++) out[i] = (uint8_t)(x >> 8 * i);
}

void copy(int16_t *to, const int16_t *from, size_t n) {
  calls++;
  memmove(to, from, n * sizeof *to);
}

uint64_t step(uint64_t *state) { return ++*state; }

uint32_t sum_text(const char *text) { return sum(text, strlen(text), 0); }

uint32_t sum_all(const char *a, int x, const uint8_t *bytes, int n, const char *b, const char *c) {
  return sum(bytes, (size_t)n, (uint32_t)x) + sum_text(a) + 2 * sum_text(b) + 3 * sum_text(c);
}

static int squares[16];
void fill_squares(void) {
  for (int i = 0; i < 16; i++) squares[i] += i * i;
}
int square(uint8_t x) { return squares[x % 16]; }

/* Names that mean something to JavaScript. */
int then(int in, int in_) { return in - in_; }
int toString(int options) { return options; }
