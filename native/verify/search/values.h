/* Seeded values to try as operands. */
#ifndef MATHTABLE_VALUES_H
#define MATHTABLE_VALUES_H

#include <stdlib.h>

#include "trace.h"

enum { MOST_BOUNDARIES = 512, MOST_DIVISORS = 256 };

typedef struct {
  uint32_t state;
  uint32_t boundaries[MOST_BOUNDARIES], boundary_count;
  uint64_t factored; /* the number whose divisors these are */
  uint32_t divisors[MOST_DIVISORS], divisor_count;
} values_t;

static uint32_t random_bits(values_t *values) { return mix(mix(++values->state, 1), 2); }

static uint32_t value_below(values_t *values, uint32_t limit) {
  return (uint32_t)((uint64_t)random_bits(values) * limit >> 32);
}

/* Of either sign, and as likely to have any length as any other. */
static uint32_t value_of_any_size(values_t *values) {
  const uint32_t bits = random_bits(values);
  return (uint32_t)((int32_t)bits >> value_below(values, 32));
}

/* Trying 16 bits finds one of each pair of divisors of a 32-bit number. */
static void factor(values_t *values, uint64_t number) {
  values->factored = number;
  values->divisors[0] = values->divisor_count = 1;
  uint32_t each = 2;
  for (; each < 1 << 16 && values->divisor_count < MOST_DIVISORS && each <= number / each; each++) {
    if (number % each == 0) values->divisors[values->divisor_count++] = each;
  }
  steps += each / 2;
}

static uint32_t divisor_of(values_t *values, uint64_t number) {
  if ((int64_t)number < 0) number = 0 - number;
  if (number != values->factored || values->divisor_count == 0) factor(values, number);
  const uint32_t divisor = values->divisors[value_below(values, values->divisor_count)];
  return value_below(values, 2) ? divisor : (uint32_t)(number / divisor);
}

/* A value that often matters beside `constant` and the first `word_count` operands. */
static uint32_t interesting_value(values_t *values, operands_t operands, int word_count,
                                  uint64_t constant) {
  const uint32_t other = operands.v[value_below(values, (uint32_t)word_count)];
  const uint32_t nudge = value_below(values, 2) ? 0 : value_below(values, 3) - 1;
  const uint32_t sign = value_below(values, 2) * 2 - 1;
  const uint32_t base = value_below(values, 2) ? other : 0; /* so that a difference gets it too */
  const uint32_t most_times = INT32_MAX / ((uint32_t)llabs((int32_t)constant) | 1) + 1;
  switch (value_below(values, 8)) {
    case 0:
      return base + values->boundaries[value_below(values, values->boundary_count)];
    case 1:
      return base + value_below(values, 9) - 4;
    case 2:
      return sign * other + nudge;
    case 3:
      return base + sign * (uint32_t)constant + nudge;
    case 4: {
      const uint32_t times = value_below(values, most_times);
      return base + sign * (uint32_t)constant * (times >> value_below(values, 16)) + nudge;
    }
    case 5:
      return base + sign * divisor_of(values, constant);
    case 6:
      return 0;
    default:
      return value_below(values, 2) ? value_of_any_size(values) : random_bits(values);
  }
}

#endif /* MATHTABLE_VALUES_H */
