/* Seeded values to try as operands. */
#ifndef MATHTABLE_VALUES_H
#define MATHTABLE_VALUES_H

#include "trace.h"

enum { MOST_BOUNDARIES = 512, MOST_DIVISORS = 256 };

typedef struct {
  uint32_t state;
  uint32_t boundaries[MOST_BOUNDARIES], boundary_count;
  uint64_t factored; /* the number whose divisors these are */
  uint32_t divisors[MOST_DIVISORS], divisor_count;
} values_t;

uint32_t value_below(values_t *values, uint32_t limit);

/* Of either sign, and as likely to have any length as any other. */
uint32_t value_of_any_size(values_t *values);

/* A value that often matters beside `constant` and the first `arity` operands. */
uint32_t telling_value(values_t *values, operands_t operands, int arity, uint64_t constant);

#endif /* MATHTABLE_VALUES_H */
