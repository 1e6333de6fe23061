/* Runs one call, and records the comparisons that it makes. It has the hooks that
 * -fsanitize-coverage=trace-pc,trace-cmp calls. */
#ifndef MATHTABLE_TRACE_H
#define MATHTABLE_TRACE_H

#include <string.h>

#include "../crash_recovery.h"
#include "features.h"
#include "operands.h"

enum { LONGEST_TRACE = 1024 };

typedef struct {
  uint32_t visit;       /* how often the call had been at this instruction before */
  uint32_t site;        /* the instruction and the visit together */
  uint64_t left, right; /* sign-extended */
} comparison_t;

typedef struct {
  comparison_t comparisons[LONGEST_TRACE];
  int length;
} trace_t;

static inline uint64_t gap(const comparison_t *c) { return c->left - c->right; }

/* What things cost beside a basic block, which is one step. They are rough ratios of time. */
enum { STEPS_PER_COMPARISON = 2, STEPS_PER_CALL = 10, STEPS_PER_CRASH = 1000 };

enum { PLACE_BITS = 12 };

static trace_t latest;
/* Work is counted in steps, never in time, so that a search is repeatable. */
static long long steps, step_limit;
static uint32_t call_number;
static const function_t *called;
static mathtable_rows_t *row;

static bool live_on(outcome_t outcome, const char *what, const void *address) {
  (void)outcome, (void)what, (void)address;
  return true;
}

static void trace_start(void) { start_recovery(live_on, true); }

static void make_call(void) { called->entry(row); }

/* Gives the call up after `most_steps`. The next call writes over the trace. */
static const trace_t *trace_call(const function_t *function, operands_t operands,
                                 long long most_steps) {
  called = function;
  row = row_of(function, operands);
  latest.length = 0;
  call_number++;
  step_limit = steps + most_steps;
  const bool returned = run_recoverable(make_call);
  steps += returned ? STEPS_PER_CALL : STEPS_PER_CRASH;
  return &latest;
}

/* Addresses change from run to run, but their distances do not. */
static uint32_t place_of(const void *address, uint32_t branch) {
  static uintptr_t origin;
  if (origin == 0) origin = (uintptr_t)address;
  return mix((uint32_t)((uintptr_t)address - origin), branch);
}

static void record(const void *address, uint32_t branch, int64_t left, int64_t right) {
  static struct { uint32_t call_number, count; } visits[1 << PLACE_BITS];
  if (is_following) follow_comparison(place_of(address, branch), (uint64_t)left, (uint64_t)right);
  if (!recovery.is_inside || latest.length == LONGEST_TRACE) return;
  const uint32_t place = place_of(address, branch);
  const uint32_t slot = place >> (32 - PLACE_BITS);
  if (visits[slot].call_number != call_number) visits[slot].count = 0;
  visits[slot].call_number = call_number;
  const uint32_t visit = visits[slot].count++;
  latest.comparisons[latest.length++] =
      (comparison_t){visit, mix(place, visit), (uint64_t)left, (uint64_t)right};
  steps += STEPS_PER_COMPARISON;
}

void __sanitizer_cov_trace_pc(void) {
  if (is_following) follow_block(place_of(__builtin_return_address(0), 0));
  if (++steps > step_limit && recovery.is_inside) leave_call();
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
