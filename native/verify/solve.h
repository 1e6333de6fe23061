/* Ways to make the two sides of one comparison equal, knowing only the values that it is given. */
#ifndef MATHTABLE_SOLVE_H
#define MATHTABLE_SOLVE_H

#include "corpus.h"

/* One operand alone, or two in step, which keeps their sum or their difference as it is. */
static const signed char DIRECTIONS[][4] = {
    {1, 0, 0, 0}, {0, 1, 0, 0},  {1, 1, 0, 0}, {1, -1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1},
    {1, 0, 1, 0}, {1, 0, -1, 0}, {0, 1, 0, 1}, {0, 1, 0, -1}, {0, 0, 1, 1}, {0, 0, 1, -1},
    {1, 0, 0, 1}, {1, 0, 0, -1}, {0, 1, 1, 0}, {0, 1, -1, 0},
};

static int direction_count(void) { return search.argc == 2 ? 4 : 16; }

static operands_t moved(operands_t operands, int direction, uint32_t distance) {
  for (int k = 0; k < 4; k++) operands.v[k] += (uint32_t)DIRECTIONS[direction][k] * distance;
  return operands;
}

static operands_t flipped(operands_t operands, int direction, uint32_t bits) {
  for (int k = 0; k < 4; k++) operands.v[k] ^= DIRECTIONS[direction][k] ? bits : 0;
  return operands;
}

static bool settle(operands_t *operands, operands_t guess, uint32_t site, uint64_t wanted) {
  const comparison_t *there = reach(guess, site);
  if (!there || gap(there) != wanted) return false;
  *operands = guess;
  return true;
}

/* Takes the gap to be a straight line in this direction: exactly, or modulo 2^32, or as an xor. */
static bool solve_line(operands_t *operands, comparison_t now, int direction, uint64_t wanted) {
  const comparison_t *next = reach(moved(*operands, direction, 1), now.site);
  uint64_t slope = next ? gap(next) - gap(&now) : 0;
  if (!next && (next = reach(moved(*operands, direction, ~0u), now.site)))
    slope = gap(&now) - gap(next);
  uint64_t lack = wanted - gap(&now);
  if (slope == 0) return false;

  const uint64_t exact = slope + 1 == 0 ? 0 - lack : (uint64_t)((int64_t)lack / (int64_t)slope);
  if (settle(operands, moved(*operands, direction, (uint32_t)exact), now.site, wanted)) return true;

  for (; slope % 2 == 0; slope /= 2) lack /= 2;
  uint64_t inverse = slope; /* each round of Newton's method doubles its right bits */
  for (int round = 0; round < 4; round++) inverse *= 2 - slope * inverse;
  const uint32_t differing = (uint32_t)((now.left - wanted) ^ now.right);
  return settle(operands, moved(*operands, direction, (uint32_t)(lack * inverse)), now.site,
                wanted) ||
         settle(operands, flipped(*operands, direction, differing), now.site, wanted);
}

/* How far a comparison is from equal. The first suits what rises or falls steadily; the others suit
 * masks, shifts and hashes. */
typedef enum { DISTANCE, WRONG_BITS, HIGHEST_WRONG_BIT, LOWEST_WRONG_BIT, MEASURES } measure_t;

static uint64_t badness(const comparison_t *c, measure_t measure) {
  if (!c) return UINT64_MAX;
  const bool is_narrow =
      (int64_t)c->left == (int32_t)c->left && (int64_t)c->right == (int32_t)c->right;
  const uint64_t wrong = (c->left ^ c->right) & (is_narrow ? UINT32_MAX : UINT64_MAX);
  if (wrong == 0) return 0;
  if (measure == WRONG_BITS) return (uint64_t)__builtin_popcountll(wrong);
  if (measure == HIGHEST_WRONG_BIT) return (uint64_t)(64 - __builtin_clzll(wrong));
  if (measure == LOWEST_WRONG_BIT) return (uint64_t)(64 - __builtin_ctzll(wrong));
  return (int64_t)c->left < (int64_t)c->right ? 0 - gap(c) : gap(c);
}

/* Tries a change of each size in each direction, and keeps those that help. */
static bool descend(operands_t operands, uint32_t site, measure_t measure) {
  uint64_t least = badness(reach(operands, site), measure), before = UINT64_MAX;
  for (int pass = 0; pass < 32 && least > 0 && least < before; pass++) {
    before = least;
    for (int step = 0; step < 64 * direction_count() && least > 0; step++) {
      const int direction = step / 64, rank = step % 64 / 2;
      const uint32_t bit = 1u << (measure == LOWEST_WRONG_BIT ? rank : 31 - rank);
      const operands_t guess = step % 2 == 0 && measure != DISTANCE
                                   ? flipped(operands, direction, bit)
                                   : moved(operands, direction, step % 2 ? bit : 0 - bit);
      const uint64_t its = badness(reach(guess, site), measure);
      if (its < least) least = its, operands = guess;
    }
  }
  return least == 0;
}

#endif /* MATHTABLE_SOLVE_H */
