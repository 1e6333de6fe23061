/* Finds text that the code accepts, such as a date. Such code gives up at the first wrong byte, and
 * often looks a byte up in a table, where no comparison shows what it wants. So this changes bytes
 * at random, and goes on from the calls that get furthest. */
#ifndef MATHTABLE_MUTATE_BYTES_H
#define MATHTABLE_MUTATE_BYTES_H

#include <string.h>

#include "corpus.h"
#include "values.h"

static const char LIKELY[] = "0011259aafgzAAFGZ -.:/_#+=,\n";

/* It ends early after this many guesses in a row that got nowhere new. */
enum { PATIENCE = 8000 };

/* A likely character, or one that the code compared a byte with. */
static unsigned char some_byte(values_t *values, const input_t *input) {
  const uint64_t side = value_below(values, 2) ? input->new_feature.left : input->new_feature.right;
  if (side > 0 && side < 256 && value_below(values, 3) == 0) return (unsigned char)side;
  return (unsigned char)LIKELY[value_below(values, sizeof LIKELY - 1)];
}

static operands_t with_byte_changed(values_t *values, const input_t *input, kind_t kind) {
  operands_t operands = input->operands;
  uint32_t *const word = &operands.v[kind.at];
  unsigned char *const bytes = (unsigned char *)(word + 1), byte = some_byte(values, input);
  const uint32_t reach = reach_of(kind), more = *word % (reach + 1);
  const uint32_t length = (uint32_t)kind.least + more;
  const uint32_t at = value_below(values, length < ARRAY_BYTES ? length + 1 : ARRAY_BYTES);
  const uint32_t way = value_below(values, 6);
  *word = more;
  if (way == 0) *word = value_below(values, reach + 1);
  if (way <= 1) memset(bytes + at, byte, ARRAY_BYTES - at);
  if (way == 2 && more < reach) memmove(bytes + at + 1, bytes + at, ARRAY_BYTES - at - 1), ++*word;
  bytes[at] = byte;
  return operands;
}

/* Works until the count of steps is at `limit`. It does nothing if no operand has bytes. */
static void mutate_bytes(corpus_t *corpus, values_t *values, long long limit) {
  const function_t *function = &corpus->function;
  kind_t kinds[MATHTABLE_MOST_OPERANDS];
  uint32_t count = 0;
  for (int k = 0; k < function->operand_count; k++) {
    if (function->kinds[k].least >= 0 && function->kinds[k].bits == 8)
      kinds[count++] = function->kinds[k];
  }
  for (int idle = 0; count > 0 && corpus->length > 0 && idle < PATIENCE && steps < limit; idle++) {
    const uint32_t before = (uint32_t)corpus->length;
    const uint32_t age = value_below(values, value_below(values, 4) && before > 8 ? 8 : before);
    const input_t *input = &corpus->inputs[before - 1 - age];
    corpus_run(corpus, with_byte_changed(values, input, kinds[value_below(values, count)]));
    if ((uint32_t)corpus->length > before) idle = 0;
  }
}

#endif /* MATHTABLE_MUTATE_BYTES_H */
