/* A coverage-guided fuzzer, which looks for the calls that code treats specially. It makes each
 * comparison equal, then mutates the operands while it stays so. This file decides what to try
 * next.
 *
 * It judges nothing. The verifier runs the calls that it emits like any other case.
 */
#define _XOPEN_SOURCE 700

#include <stdlib.h>
#include <string.h>

#include "solver.h"

/* The budget of one function: about a fifth of a second, and no more calls than the verifier's
 * other cases. Exploring may use two thirds of the steps, so that mutating always gets some. */
enum { STEPS_PER_FUNCTION = 40 * 1000 * 1000, CALLS_PER_FUNCTION = 16 * 1000 };
enum { EXPLORING_STEPS = STEPS_PER_FUNCTION / 3 * 2, FIRST_CALL_STEPS = 1 << 28 };

/* An input with an equality is mutated in every round. That is enough mutations to give each of
 * four operands each of about 200 boundary values, and as many again at random. One whose
 * comparison was one apart, or further, gets fewer rounds. */
enum { ROUNDS = 56, MUTATIONS_PER_ROUND = 32, ROUNDS_IF_ADJACENT = 8, ROUNDS_IF_APART = 2 };

/* Two random starts for each bit length of an operand. Few conditions need more equalities at once
 * than MOST_GOALS. */
enum { RANDOM_STARTS = 64, MOST_GOALS = 12 };

/* An input is explored twice: along straight lines, then thoroughly, with the repeats in loops. */
static void explore(corpus_t *corpus, values_t *values, input_t *input, long long limit) {
  static trace_t goals;
  const bool thorough = input->explorations++ > 0;
  /* This shows which comparisons depend on the operands, and what lies just beside an equality. */
  if (!thorough) look_around(corpus, input->operands);
  goals = *corpus_run(corpus, input->operands);
  for (int repeats = 0; repeats <= thorough; repeats++) {
    for (int i = 0; i < goals.length && steps < limit; i++) {
      const comparison_t *goal = &goals.comparisons[i];
      const site_t *site = site_of(corpus, goal);
      if ((goal->visit > 0) != repeats || gap(goal) == 0 || !site->varies) continue;
      if (!repeats || !site->was_equal) solve(corpus, values, input->operands, *goal, thorough);
    }
  }
}

/* The comparisons that a mutation must leave as they are. Returns how many there are. */
static int goals_of(corpus_t *corpus, const input_t *input, comparison_t goals[MOST_GOALS + 1]) {
  const trace_t *trace = corpus_run(corpus, input->operands);
  int count = 0;
  for (int i = 0; i < trace->length && count <= MOST_GOALS; i++) {
    const comparison_t *each = &trace->comparisons[i];
    const bool is_held = gap(each) == 0 && each->visit == 0 && site_of(corpus, each)->varies;
    if (each->site == input->new_feature.site || (is_held && count < MOST_GOALS))
      goals[count++] = *each;
  }
  return count;
}

/* A special case often goes wrong only with a second condition, which no comparison need show. So
 * this changes operands, by turns at random and to the next boundary value, and restores the rest.
 */
static int mutate_keeping(corpus_t *corpus, values_t *values, input_t *input) {
  comparison_t goals[MOST_GOALS + 1];
  const int count = goals_of(corpus, input, goals);
  const uint32_t word_count = (uint32_t)corpus->function.word_count;
  const uint64_t constant = constant_of(corpus, &input->new_feature);
  int emitted = 0;
  for (int i = 0; i < MUTATIONS_PER_ROUND; i++) {
    const bool is_random = i % 2;
    const uint32_t turn = input->mutations++ / 2;
    operands_t operands = input->operands;
    bool holds = false;
    for (uint32_t left = is_random ? 1 + value_below(values, word_count) : 1; left > 0; left--) {
      operands_t changed = operands;
      const uint32_t k = is_random ? value_below(values, word_count) : turn % word_count;
      changed.v[k] = is_random ? interesting_value(values, operands, (int)word_count, constant)
                               : values->boundaries[turn / word_count % values->boundary_count];
      int restored = 0;
      while (restored < count && restore(corpus, &changed, &goals[restored], k)) restored++;
      if (restored == count) operands = changed, holds = true;
    }
    if (holds) emit(&corpus->function, operands), emitted++;
  }
  return emitted;
}

static uint32_t rounds_for(const input_t *input) {
  const unsigned kind = relation(&input->new_feature);
  if (kind == EQUAL) return ROUNDS;
  return input->new_feature.visit > 0 ? 0 : kind < APART ? ROUNDS_IF_ADJACENT : ROUNDS_IF_APART;
}

/* How long an input may wait. Loops can eat the budget, so a new equality outside a loop comes
 * first. */
static uint32_t delay(const input_t *input, bool is_first) {
  if (input->explorations > 0) return input->new_feature.visit + (is_first ? 1 : 2);
  return input->new_feature.visit + (gap(&input->new_feature) == 0 || is_first ? 0 : 1);
}

/* Of the inputs with the least delay, the one that was kept first. */
static input_t *next_to_explore(corpus_t *corpus) {
  input_t *const first = corpus->inputs, *best = NULL;
  for (input_t *each = first; each < first + corpus->length; each++) {
    if (each->explorations == 2) continue;
    if (!best || delay(each, each == first) < delay(best, best == first)) best = each;
  }
  return best;
}

static void search_function(corpus_t *corpus, values_t *values) {
  const operands_t plain = {{3, 5, 11, 29}};
  trace_call(&corpus->function, plain, FIRST_CALL_STEPS); /* a first call may fill tables */
  corpus_run(corpus, plain);
  const long long start = steps, exploring_limit = start + EXPLORING_STEPS;
  for (int i = 0; i < RANDOM_STARTS; i++) {
    operands_t operands = plain;
    for (int k = 0; k < 4 || k < corpus->function.word_count; k++)
      operands.v[k] = value_of_any_size(values);
    corpus_run(corpus, operands);
  }
  int emitted = 0;
  for (int round = 0; round < ROUNDS; round++) {
    for (input_t *input; steps < exploring_limit && (input = next_to_explore(corpus));) {
      explore(corpus, values, input, exploring_limit);
    }
    for (input_t *each = corpus->inputs; each < corpus->inputs + corpus->length; each++) {
      if (steps > start + STEPS_PER_FUNCTION || emitted > CALLS_PER_FUNCTION) return;
      const bool has_turns = each->mutations < rounds_for(each) * MUTATIONS_PER_ROUND;
      if (has_turns && site_of(corpus, &each->new_feature)->varies)
        emitted += mutate_keeping(corpus, values, each);
    }
  }
}

/* Takes the seed, the number of boundary values, those values, and then the functions. */
int mathtable_search(const services_t *services, int count, char **words) {
  static corpus_t corpus;
  static values_t values;
  char **next = words + 2;
  while (values.boundary_count < (uint32_t)atoi(words[1]))
    values.boundaries[values.boundary_count++] = (uint32_t)atoll(*next++);
  trace_start();
  while (next < words + count) {
    memset(&corpus, 0, sizeof corpus);
    next = read_function(&corpus.function, next, services);
    values.state = mix((uint32_t)atoll(words[0]), 0);
    search_function(&corpus, &values);
  }
  return 0;
}
