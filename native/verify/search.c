/* Looks for the calls that an implementation treats specially. It makes each comparison in the code
 * come out equal, then varies the operands while it stays so. It judges nothing: the calls go to
 * descriptor 4, as six ints each, and the verifier runs them like any other case.
 *
 * Arguments: the seed, the number of functions, the id and argc of each, and the boundary values.
 */
#define _XOPEN_SOURCE 700

#include "solve.h"

enum {
  STEPS_PER_FUNCTION = 40 * 1000 * 1000,
  CALLS_PER_FUNCTION = 16 * 1000,
  ROUNDS = 56,
  CROSSINGS_PER_ROUND = 32,
  MOST_GOALS = 12,
  MOST_FAILURES = 3,
};

static uint32_t boundaries[512], boundary_count, random_state;

static uint32_t random_bits(void) { return mix(mix(++random_state, 1), 2); }

static uint32_t below(uint32_t limit) { return (uint32_t)((uint64_t)random_bits() * limit >> 32); }

/* Of either sign, and as likely to have any length as any other. */
static uint32_t sized(void) {
  const uint32_t bits = random_bits();
  return (uint32_t)((int32_t)bits >> below(32));
}

static uint32_t divisor_of(uint64_t number) {
  static uint64_t factored;
  static uint32_t divisors[256], count;
  if ((int64_t)number < 0) number = 0 - number;
  if (number != factored || count == 0) {
    count = 0;
    for (uint32_t each = 1; each < 1 << 16 && count < 256 && (each == 1 || each <= number / each);
         each++) {
      if (number % each == 0) divisors[count++] = each;
      steps += each % 2;
    }
    factored = number;
  }
  const uint32_t divisor = divisors[below(count)];
  return below(2) ? divisor : (uint32_t)(number / divisor);
}

/* A value that often matters beside `constant`. */
static uint32_t telling_value(operands_t operands, uint64_t constant) {
  const uint32_t other = operands.v[below((uint32_t)search.argc)];
  const uint32_t nudge = below(2) ? 0 : below(3) - 1, sign = below(2) * 2 - 1;
  const uint32_t base = below(2) ? other : 0; /* so that a difference gets the value too */
  const uint32_t room = INT32_MAX / ((uint32_t)llabs((int32_t)constant) | 1) + 1;
  switch (below(8)) {
    case 0:
      return base + boundaries[below(boundary_count)];
    case 1:
      return base + below(9) - 4;
    case 2:
      return sign * other + nudge;
    case 3:
      return base + sign * (uint32_t)constant + nudge;
    case 4:
      return base + sign * (uint32_t)constant * (below(room) >> below(16)) + nudge;
    case 5:
      return base + sign * divisor_of(constant);
    case 6:
      return 0;
    default:
      return below(2) ? sized() : random_bits();
  }
}

/* The side of a comparison that is more likely the constant. */
static uint64_t constant_of(const comparison_t *c) {
  return gap(c) == 0 || site_of(c)->first_left == c->left ? c->left : c->right;
}

/* From other starting points, for a product or the like that no line through this one solves. */
static bool solve_elsewhere(operands_t operands, comparison_t goal) {
  for (int attempt = 0; attempt < 96; attempt++) {
    operands_t start = operands;
    start.v[below((uint32_t)search.argc)] = telling_value(operands, constant_of(&goal));
    const comparison_t *there = reach(start, goal.site);
    if (!there) continue;
    const comparison_t now = *there;
    for (int direction = 0; direction < direction_count(); direction++) {
      if (solve_line(&start, now, direction, 0)) return true;
    }
    if (attempt % 24 == 0 && descend(start, goal.site, DISTANCE)) return true;
  }
  return false;
}

static void solve(operands_t operands, comparison_t goal, bool thorough) {
  site_t *site = site_of(&goal);
  bool solved = false;
  /* Every direction, since one may keep an equality that another spoils. */
  for (int direction = 0; direction < direction_count(); direction++) {
    operands_t copy = operands;
    solved |= solve_line(&copy, goal, direction, 0);
  }
  if (solved || !thorough || goal.visit > 3 || site->failures >= MOST_FAILURES) return;
  for (int measure = 0; measure < MEASURES; measure++) {
    if (descend(operands, goal.site, (measure_t)measure)) return;
  }
  if (!solve_elsewhere(operands, goal)) site->failures++;
}

/* An entry is explored twice: along straight lines, then thoroughly, with the repeats in loops. */
static void explore(entry_t *entry, long long limit) {
  static comparison_t goals[LONGEST_TRACE];
  const bool thorough = entry->explorations++ > 0;
  /* These show which comparisons depend on the operands, and what lies just beside an equality. */
  for (int direction = 0; !thorough && direction < direction_count(); direction++) {
    run(moved(entry->operands, direction, 1));
    run(moved(entry->operands, direction, ~0u));
    for (int bit = 0; bit < 32; bit++) run(flipped(entry->operands, direction, 1u << bit));
  }
  run(entry->operands);
  const int count = trace_length;
  memcpy(goals, trace, (size_t)count * sizeof *trace);
  for (int repeats = 0; repeats <= thorough; repeats++) {
    for (const comparison_t *goal = goals; goal < goals + count && steps < limit; goal++) {
      const site_t *site = site_of(goal);
      if ((goal->visit > 0) != repeats || gap(goal) == 0 || !site->varies) continue;
      if (!repeats || !site->was_equal) solve(entry->operands, *goal, thorough);
    }
  }
}

/* Brings a comparison back to how `goal` had it, without touching the operand `fixed`. */
static bool restore(operands_t *operands, const comparison_t *goal, uint32_t fixed) {
  const comparison_t *there = reach(*operands, goal->site);
  if (!there || relation(there) == relation(goal)) return there != NULL;
  const comparison_t now = *there;
  for (int direction = 0; direction < direction_count() && relation(goal) < APART; direction++) {
    if (!DIRECTIONS[direction][fixed] && solve_line(operands, now, direction, gap(goal)))
      return true;
  }
  return false;
}

/* A special case often goes wrong only with a second condition, which no comparison need show. */
static int cross(entry_t *entry) {
  comparison_t goals[MOST_GOALS + 1];
  int count = 0, emitted = 0;
  run(entry->operands);
  for (const comparison_t *each = trace; each < trace + trace_length; each++) {
    const bool is_held = gap(each) == 0 && each->visit == 0 && site_of(each)->varies;
    if (each->site == entry->news.site || (is_held && count < MOST_GOALS)) goals[count++] = *each;
    if (count > MOST_GOALS) break;
  }
  const uint32_t argc = (uint32_t)search.argc;
  for (int i = 0; i < CROSSINGS_PER_ROUND; i++) {
    const uint32_t turn = entry->crossings++ / 2;
    operands_t operands = entry->operands;
    bool holds = false;
    for (uint32_t changes = i % 2 ? 1 + below(argc) : 1; changes > 0; changes--) {
      operands_t changed = operands;
      const uint32_t k = i % 2 ? below(argc) : turn % argc;
      changed.v[k] = i % 2 ? telling_value(operands, constant_of(&entry->news))
                           : boundaries[turn / argc % boundary_count];
      int restored = 0;
      while (restored < count && restore(&changed, &goals[restored], k)) restored++;
      if (restored == count) operands = changed, holds = true;
    }
    if (holds) emit(operands), emitted++;
  }
  return emitted;
}

/* Loops can eat the budget, so quick work behind a new equality comes first. */
static uint32_t delay(const entry_t *entry) {
  if (entry->explorations > 0) return entry->news.visit + (entry == search.corpus ? 1 : 2);
  return entry->news.visit + (gap(&entry->news) == 0 || entry == search.corpus ? 0 : 1);
}

/* The oldest of the most urgent. */
static entry_t *next_to_explore(void) {
  entry_t *best = NULL;
  for (entry_t *each = search.corpus; each < search.corpus + search.corpus_length; each++) {
    if (each->explorations < 2 && (!best || delay(each) < delay(best))) best = each;
  }
  return best;
}

static void search_function(int func, int argc) {
  memset(&search, 0, sizeof search);
  search.func = func;
  search.argc = argc;
  const operands_t plain = {{3, 5, 11, 29}};
  call_traced(plain, 1 << 28); /* a first call may fill tables */
  const long long exploring_limit = steps + STEPS_PER_FUNCTION * 2 / 3;
  const long long limit = steps + STEPS_PER_FUNCTION;
  run(plain);
  for (int i = 0; i < 64; i++) {
    operands_t operands;
    for (int k = 0; k < 4; k++) operands.v[k] = sized();
    run(operands);
  }
  int emitted = 0;
  for (int round = 0; round < ROUNDS; round++) {
    for (entry_t *entry; steps < exploring_limit && (entry = next_to_explore());) {
      explore(entry, exploring_limit);
    }
    for (entry_t *each = search.corpus; each < search.corpus + search.corpus_length; each++) {
      if (steps > limit || emitted > CALLS_PER_FUNCTION) return;
      const unsigned kind = relation(&each->news);
      const uint32_t share = kind == EQUAL          ? ROUNDS
                             : each->news.visit > 0 ? 0
                             : kind < APART         ? 8
                                                    : 2;
      if (site_of(&each->news)->varies && each->crossings < share * CROSSINGS_PER_ROUND)
        emitted += cross(each);
    }
  }
}

int main(int count, char **words) {
  found = fdopen(4, "wb");
  if (found == NULL) return 2;
  const int functions_end = 3 + 2 * atoi(words[2]);
  for (int i = functions_end; i < count; i++)
    boundaries[boundary_count++] = (uint32_t)atoll(words[i]);
  start_guard();
  for (int i = 3; i < functions_end; i += 2) {
    random_state = mix((uint32_t)atoll(words[1]), 0);
    search_function(atoi(words[i]), atoi(words[i + 1]));
  }
  return fclose(found) == 0 ? 0 : 2;
}
