/* The four functions on whole vectors, with no branches and no 64-bit integers. */
#ifndef MATHTABLE_ARITHMETIC_H
#define MATHTABLE_ARITHMETIC_H

#include <limits.h>

#include "../mathtable_modes.h"
#include "vector.h"

typedef struct {
  bits_t value;
  bits_t failed; /* a mask */
  bits_t status;
} results_t;

/* Wherever `overflows` is set, the top bit of `sign` must be the sign of the exact result. */
INLINE results_t narrow(int mode, bits_t wrapped, bits_t overflows, bits_t sign) {
  results_t results = {0};
  results.value = wrapped;
  if (mode == MATH_SATURATE) results.value = blend(overflows, (sign >> 31) + INT_MAX, wrapped);
  if (mode == MATH_ERROR) results.failed = overflows;
  results.status = results.failed & (unsigned)MATH_OVERFLOW;
  return results;
}

/* A sum has overflowed when its sign is that of neither operand. */
INLINE results_t add(int mode, bits_t a, bits_t b) {
  const bits_t sum = a + b;
  return narrow(mode, sum, negative((sum ^ a) & (sum ^ b)), a);
}

INLINE results_t sub(int mode, bits_t a, bits_t b) {
  const bits_t difference = a - b;
  return narrow(mode, difference, negative((a ^ b) & (a ^ difference)), a);
}

#define FLOATS(bits) CONVERT((ints_t)(bits), floats_t)

/* The exact product and the wrapped one are equal, or at least 2^32 apart. Floats are good to about
 * one part in 2^22, so asking whether their gap exceeds 2^31 tells the two cases apart. */
INLINE results_t mult(int mode, bits_t a, bits_t b) {
  const bits_t product = a * b;
  const floats_t gap = FLOATS(a) * FLOATS(b) - FLOATS(product);
  return narrow(mode, product, MASK(gap * gap > 0x1p62f), a ^ b);
}

INLINE bits_t negate_where(bits_t mask, bits_t bits) { return (bits ^ mask) - mask; }

/* Rise and run need 33 bits, so they are taken as a sign and an unsigned magnitude, and the
 * magnitudes are divided as doubles. That is exact. A whole quotient is not rounded at all. Any
 * other lies at least 1/run from a whole number, while rounding moves it by at most
 * rise/run * 2^-53 < 2^-21/run, so it truncates to the right one.
 *
 * For a rise below 2^24 the same argument holds for floats, which divide faster. */
INLINE results_t slope(int mode, bits_t x1, bits_t y1, bits_t x2, bits_t y2) {
  const bits_t run = distance(x1, x2);
  const bits_t rise = distance(y1, y2);
  const bits_t falls = MASK((ints_t)x2 < (ints_t)x1) ^ MASK((ints_t)y2 < (ints_t)y1);
  /* Only a run of 0 can fail, and only 1 can overflow. Less 2, both count as long here. */
  if (!any((rise | (run - 2)) >> 24)) {
    const ints_t quotient = CONVERT(FLOATS(rise) / FLOATS(run), ints_t);
    return (results_t){.value = negate_where(falls, (bits_t)quotient)};
  }
  if (!RARELY(any(MASK(run >> 1 == 0)))) {
    return (results_t){.value = negate_where(falls, divide(rise, run))};
  }

  const bits_t vertical = MASK(run == 0);
  const bits_t quotient = divide(rise, run | vertical); /* a vertical line divides by 2^32 - 1 */
  const bits_t overflows = MASK(quotient > INT_MAX + (falls & 1));
  results_t results = narrow(mode, negate_where(falls, quotient), overflows, falls);
  results.failed |= vertical;
  results.status |= vertical & (unsigned)MATH_DIVIDE_BY_ZERO; /* and cannot overflow too */
  return results;
}

#endif /* MATHTABLE_ARITHMETIC_H */
