/* Ways to make the two sides of one comparison equal, knowing only the values that it is given.
 * Every call that they try goes through the corpus, which keeps those that show something new. */
#ifndef MATHTABLE_SOLVER_H
#define MATHTABLE_SOLVER_H

#include <string.h>

#include "corpus.h"
#include "values.h"

/* These were set by trial, to solve the ports in test/verify/ports/rare.c within the budget. */
enum {
  OTHER_STARTS = 96,   /* a product needs a start that divides it, which few do */
  DESCEND_EVERY = 24,  /* a descent costs about as much as this many starts */
  MOST_FAILURES = 3,   /* then a site is taken to be out of reach */
  LAST_HARD_VISIT = 3, /* later rounds of a loop get only the straight lines */
  MOST_PASSES = 32,    /* each pass of a descent mends at least one bit */
};

/* One operand alone, or two in step, which keeps their sum or their difference as it is. */
static const signed char DIRECTIONS[][4] = {
    {1, 0, 0, 0}, {0, 1, 0, 0},  {1, 1, 0, 0}, {1, -1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1},
    {1, 0, 1, 0}, {1, 0, -1, 0}, {0, 1, 0, 1}, {0, 1, 0, -1}, {0, 0, 1, 1}, {0, 0, 1, -1},
    {1, 0, 0, 1}, {1, 0, 0, -1}, {0, 1, 1, 0}, {0, 1, -1, 0},
};

/* After those, each word past the fourth moves alone. */
enum { PAIRED = sizeof DIRECTIONS / sizeof *DIRECTIONS };

static int direction_count(const corpus_t *corpus) {
  const int words = corpus->function.word_count;
  return words == 1 ? 1 : words == 2 ? 4 : words <= 4 ? PAIRED : PAIRED + words - 4;
}

static int share_of(int direction, int k) {
  return direction >= PAIRED ? k == direction - PAIRED + 4 : k < 4 ? DIRECTIONS[direction][k] : 0;
}

static int last_word(int direction) { return direction < PAIRED ? 3 : direction - PAIRED + 4; }

static operands_t moved(operands_t operands, int direction, uint32_t distance) {
  for (int k = last_word(direction) - 3; k <= last_word(direction); k++)
    operands.v[k] += (uint32_t)share_of(direction, k) * distance;
  return operands;
}

static operands_t flipped(operands_t operands, int direction, uint32_t bits) {
  for (int k = last_word(direction) - 3; k <= last_word(direction); k++)
    operands.v[k] ^= share_of(direction, k) ? bits : 0;
  return operands;
}

/* Tries the calls that are one step or one bit away. */
static void look_around(corpus_t *corpus, operands_t operands) {
  for (int direction = 0; direction < direction_count(corpus); direction++) {
    corpus_run(corpus, moved(operands, direction, 1));
    corpus_run(corpus, moved(operands, direction, ~0u));
    for (int bit = 0; bit < 32; bit++) corpus_run(corpus, flipped(operands, direction, 1u << bit));
  }
}

static bool settle(corpus_t *corpus, operands_t *operands, operands_t guess, uint32_t site,
                   uint64_t wanted) {
  const comparison_t *there = corpus_reach(corpus, guess, site);
  if (!there || gap(there) != wanted) return false;
  *operands = guess;
  return true;
}

/* Takes the gap to be a straight line in this direction: exactly, or modulo 2^32, or as an xor. */
static bool solve_line(corpus_t *corpus, operands_t *operands, comparison_t now, int direction,
                       uint64_t wanted) {
  const operands_t start = *operands;
  const comparison_t *next = corpus_reach(corpus, moved(start, direction, 1), now.site);
  uint64_t slope = next ? gap(next) - gap(&now) : 0;
  if (!next && (next = corpus_reach(corpus, moved(start, direction, ~0u), now.site)))
    slope = gap(&now) - gap(next);
  uint64_t lack = wanted - gap(&now);
  if (slope == 0) return false;

  const uint64_t exact = slope + 1 == 0 ? 0 - lack : (uint64_t)((int64_t)lack / (int64_t)slope);
  if (settle(corpus, operands, moved(start, direction, (uint32_t)exact), now.site, wanted))
    return true;

  for (; slope % 2 == 0; slope /= 2) lack /= 2;
  uint64_t inverse = slope; /* each round of Newton's method doubles its right bits */
  for (int round = 0; round < 4; round++) inverse *= 2 - slope * inverse;
  const operands_t wrapped = moved(start, direction, (uint32_t)(lack * inverse));
  const operands_t xored = flipped(start, direction, (uint32_t)((now.left - wanted) ^ now.right));
  return settle(corpus, operands, wrapped, now.site, wanted) ||
         settle(corpus, operands, xored, now.site, wanted);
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
static bool descend(corpus_t *corpus, operands_t operands, uint32_t site, measure_t measure) {
  uint64_t least = badness(corpus_reach(corpus, operands, site), measure), before = UINT64_MAX;
  for (int pass = 0; pass < MOST_PASSES && least > 0 && least < before; pass++) {
    before = least;
    for (int step = 0; step < 64 * direction_count(corpus) && least > 0; step++) {
      const int direction = step / 64, rank = step % 64 / 2; /* two tries for each of 32 bits */
      const uint32_t bit = 1u << (measure == LOWEST_WRONG_BIT ? rank : 31 - rank);
      const operands_t guess = step % 2 == 0 && measure != DISTANCE
                                   ? flipped(operands, direction, bit)
                                   : moved(operands, direction, step % 2 ? bit : 0 - bit);
      const uint64_t its = badness(corpus_reach(corpus, guess, site), measure);
      if (its < least) least = its, operands = guess;
    }
  }
  return least == 0;
}

/* The side of a comparison that is more likely the constant. */
static uint64_t constant_of(corpus_t *corpus, const comparison_t *c) {
  return gap(c) == 0 || site_of(corpus, c)->first_left == c->left ? c->left : c->right;
}

/* From other starting points, for a product or the like that no line through this one solves. */
static bool solve_elsewhere(corpus_t *corpus, values_t *values, operands_t operands,
                            comparison_t goal) {
  const int words = corpus->function.word_count;
  for (int attempt = 0; attempt < OTHER_STARTS; attempt++) {
    operands_t start = operands;
    const uint32_t k = value_below(values, (uint32_t)words);
    start.v[k] = interesting_value(values, operands, words, constant_of(corpus, &goal));
    const comparison_t *there = corpus_reach(corpus, start, goal.site);
    if (!there) continue;
    const comparison_t now = *there;
    for (int direction = 0; direction < direction_count(corpus); direction++) {
      if (solve_line(corpus, &start, now, direction, 0)) return true;
    }
    if (attempt % DESCEND_EVERY == 0 && descend(corpus, start, goal.site, DISTANCE)) return true;
  }
  return false;
}

/* Code often compares some bytes of its input as they are, or turned round. Wherever one side of
 * the comparison stands in the operands, this puts the other in its place. */
static bool substitute(corpus_t *corpus, operands_t operands, comparison_t goal) {
  const size_t length = 4 * (size_t)corpus->function.word_count;
  for (size_t size = 8; size > 0; size /= 2) {
    for (int way = 0; way < (size > 1 ? 4 : 2); way++) {
      uint64_t old = way % 2 ? goal.left : goal.right, new = way % 2 ? goal.right : goal.left;
      if (way >= 2) {
        old = __builtin_bswap64(old) >> (64 - 8 * size);
        new = __builtin_bswap64(new) >> (64 - 8 * size);
      }
      for (size_t at = 0; at + size <= length; at++) {
        uint64_t there = old;
        memcpy(&there, (char *)&operands + at, size);
        if (there != old) continue;
        operands_t guess = operands;
        memcpy((char *)&guess + at, &new, size);
        if (settle(corpus, &guess, guess, goal.site, 0)) return true;
      }
    }
  }
  return false;
}

/* `goal` is the comparison as `operands` leave it. Unless `thorough`, only straight lines are
 * tried. */
static void solve(corpus_t *corpus, values_t *values, operands_t operands, comparison_t goal,
                  bool thorough) {
  site_t *site = site_of(corpus, &goal);
  bool solved = false;
  if (corpus->function.is_wide && substitute(corpus, operands, goal)) return;
  /* Every direction, since one may keep an equality that another spoils. */
  for (int direction = 0; direction < direction_count(corpus); direction++) {
    operands_t copy = operands;
    solved |= solve_line(corpus, &copy, goal, direction, 0);
  }
  if (solved || !thorough) return;
  if (goal.visit > LAST_HARD_VISIT || site->failures >= MOST_FAILURES) return;
  for (int measure = 0; measure < MEASURES; measure++) {
    if (descend(corpus, operands, goal.site, (measure_t)measure)) return;
  }
  if (!solve_elsewhere(corpus, values, operands, goal)) site->failures++;
}

/* Brings a comparison back to how `goal` had it, without touching the operand `fixed`. */
static bool restore(corpus_t *corpus, operands_t *operands, const comparison_t *goal,
                    uint32_t fixed) {
  const comparison_t *there = corpus_reach(corpus, *operands, goal->site);
  if (!there || relation(there) == relation(goal)) return there != NULL;
  if (relation(goal) >= APART) return false;
  const comparison_t now = *there;
  for (int direction = 0; direction < direction_count(corpus); direction++) {
    if (!share_of(direction, (int)fixed) && solve_line(corpus, operands, now, direction, gap(goal)))
      return true;
  }
  return false;
}

#endif /* MATHTABLE_SOLVER_H */
