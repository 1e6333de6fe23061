/* Ways to make the two sides of one comparison equal, knowing only the values that it is given.
 * Every call that they try goes through the corpus, which keeps those that show something new. */
#ifndef MATHTABLE_SOLVER_H
#define MATHTABLE_SOLVER_H

#include "corpus.h"
#include "values.h"

/* Tries the calls that are one step or one bit away. */
void look_around(corpus_t *corpus, operands_t operands);

/* `goal` is the comparison as `operands` leave it. Unless `thorough`, only straight lines are
 * tried. */
void solve(corpus_t *corpus, values_t *values, operands_t operands, comparison_t goal,
           bool thorough);

/* Brings a comparison back to how `goal` had it, without touching the operand `fixed`. */
bool restore(corpus_t *corpus, operands_t *operands, const comparison_t *goal, uint32_t fixed);

/* The side of a comparison that is more likely the constant. */
uint64_t constant_of(corpus_t *corpus, const comparison_t *comparison);

#endif /* MATHTABLE_SOLVER_H */
