/* Runs one call, and records the comparisons that it makes. */
#ifndef MATHTABLE_TRACE_H
#define MATHTABLE_TRACE_H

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

void trace_start(void);

/* Gives the call up after `most_steps`. The next call writes over the trace. */
const trace_t *trace_call(const function_t *function, operands_t operands, long long most_steps);

/* Work is counted in steps, never in time, so that a search is repeatable. Returns the total. */
long long steps_after(long long more);

static inline uint64_t gap(const comparison_t *c) { return c->left - c->right; }

static inline uint32_t mix(uint32_t a, uint32_t b) {
  const uint32_t bits = (a ^ a >> 15) * 0x2c1b3c6du + b * 0x9e3779b9u + 1;
  return (bits ^ bits >> 13) * 0x297a2d39u;
}

#endif /* MATHTABLE_TRACE_H */
