/* Finds text that the code accepts, such as a date, by changing one byte after another. */
#ifndef MATHTABLE_SPELL_H
#define MATHTABLE_SPELL_H

#include "corpus.h"
#include "values.h"

/* Works until the count of steps is at `limit`. It does nothing if no operand has bytes. */
void spell(corpus_t *corpus, values_t *values, long long limit);

#endif /* MATHTABLE_SPELL_H */
