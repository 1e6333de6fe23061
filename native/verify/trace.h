/* Records the comparisons of one call, through the hooks of -fsanitize-coverage=trace-pc,trace-cmp.
 */
#ifndef MATHTABLE_TRACE_H
#define MATHTABLE_TRACE_H

#include <string.h>

#include "guard.h"

enum { LONGEST_TRACE = 1024, PLACES = 1 << 12 };

typedef struct {
  uint32_t place;       /* the instruction */
  uint32_t visit;       /* how often the call had been there before */
  uint32_t site;        /* both together */
  uint64_t left, right; /* sign-extended */
} comparison_t;

static comparison_t trace[LONGEST_TRACE];
static int trace_length;

/* Work is counted in steps, never in time, so that a search is repeatable. */
static long long steps, step_limit;

static uint32_t mix(uint32_t a, uint32_t b) {
  const uint32_t bits = (a ^ a >> 15) * 0x2c1b3c6du + b * 0x9e3779b9u + 1;
  return (bits ^ bits >> 13) * 0x297a2d39u;
}

static uint32_t call_number;

static void start_trace(long long most_steps) {
  trace_length = 0;
  call_number++;
  step_limit = steps + most_steps;
}

static void record(const void *address, uint32_t branch, int64_t left, int64_t right) {
  static uintptr_t origin; /* addresses change from run to run, but their distances do not */
  static struct { uint32_t call_number, count; } visits[PLACES];
  if (!in_call || trace_length == LONGEST_TRACE) return;
  if (origin == 0) origin = (uintptr_t)address;
  const uint32_t place = mix((uint32_t)((uintptr_t)address - origin), branch), slot = place >> 20;
  if (visits[slot].call_number != call_number) visits[slot].count = 0;
  visits[slot].call_number = call_number;
  const uint32_t visit = visits[slot].count++;
  trace[trace_length++] =
      (comparison_t){place, visit, mix(place, visit), (uint64_t)left, (uint64_t)right};
  steps += 2;
}

void __sanitizer_cov_trace_pc(void) {
  if (++steps > step_limit && in_call) leave_call("ran too long");
}

#define HOOK(name, type, convert)                                          \
  void __sanitizer_cov_trace_##name(type left, type right) {               \
    record(__builtin_return_address(0), 0, convert(left), convert(right)); \
  }

/* As fixed point, so that a double made from an int still follows it in a straight line. */
static int64_t from_double(double value) {
  return value > -0x1p40 && value < 0x1p40 ? (int64_t)(value * 0x1p20)
         : value < 0                       ? INT64_MIN / 4
                                           : INT64_MAX / 4;
}

HOOK(cmp1, uint8_t, (int8_t))
HOOK(cmp2, uint16_t, (int16_t))
HOOK(cmp4, uint32_t, (int32_t))
HOOK(cmp8, uint64_t, (int64_t))
HOOK(const_cmp1, uint8_t, (int8_t))
HOOK(const_cmp2, uint16_t, (int16_t))
HOOK(const_cmp4, uint32_t, (int32_t))
HOOK(const_cmp8, uint64_t, (int64_t))
HOOK(cmpf, float, from_double)
HOOK(cmpd, double, from_double)

/* `cases` holds their count, their width in bits, and then their values. */
void __sanitizer_cov_trace_switch(uint64_t value, const uint64_t *cases) {
  const unsigned spare = 64 - (unsigned)cases[1];
  for (uint32_t i = 0; i < cases[0]; i++) {
    record(__builtin_return_address(0), i, (int64_t)(cases[2 + i] << spare) >> spare,
           (int64_t)(value << spare) >> spare);
  }
}

/* In place of the C library's, so that what it compares shows too, a word at a time. */
int memcmp(const void *left, const void *right, size_t size) {
  const unsigned char *const sides[] = {left, right};
  for (size_t at = 0; at < size; at++) {
    if (at % 4 == 0) {
      int32_t words[2] = {0, 0};
      for (int i = 0; i < 2; i++) memcpy(&words[i], sides[i] + at, size - at < 4 ? size - at : 4);
      record(__builtin_return_address(0), (uint32_t)at, words[0], words[1]);
    }
    if (sides[0][at] != sides[1][at]) return sides[0][at] - sides[1][at];
  }
  return 0;
}

#endif /* MATHTABLE_TRACE_H */
