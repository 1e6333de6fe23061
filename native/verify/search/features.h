/* Follows the calls that the verifier's mutator makes, and says of each whether it did anything
 * new. src/verify/compare/explore.ts reads what it says. */
#ifndef MATHTABLE_FEATURES_H
#define MATHTABLE_FEATURES_H

#include <stdio.h>

#include "../watch.h"

enum { COUNTER_BITS = 16, FEATURE_BITS = 22, KEPT_COMPARISONS = 8, MOST_FOLLOWED_STEPS = 1 << 26 };

/* As in src/verify/cases/corpus.ts. */
enum { NOTHING_NEW, NEW_VALUES, NEW_CODE };

typedef enum { EQUAL, ONE_ABOVE, ONE_BELOW, APART /* and three more kinds of apart */ } relation_t;

static inline uint32_t mix(uint32_t a, uint32_t b) {
  const uint32_t bits = (a ^ a >> 15) * 0x2c1b3c6du + b * 0x9e3779b9u + 1;
  return (bits ^ bits >> 13) * 0x297a2d39u;
}

static inline unsigned relation_of(uint64_t left, uint64_t right) {
  if (left - right + 1 <= 2)
    return left == right ? EQUAL : left - right == 1 ? ONE_ABOVE : ONE_BELOW;
  return APART + ((int64_t)left < (int64_t)right ? 1u : 0u) + (left < right ? 2u : 0u);
}

typedef unsigned char features_t[(1 << FEATURE_BITS) / 8];

static bool is_new(features_t features, uint32_t feature) {
  const uint32_t index = feature >> (32 - FEATURE_BITS);
  const unsigned char bit = (unsigned char)(1 << index % 8);
  const bool known = features[index / 8] & bit;
  features[index / 8] |= bit;
  return !known;
}

static bool is_following;
static features_t known_features;

/* How often the call took each edge between blocks, and how often each comparison came out each
 * way. */
static uint32_t counters[1 << COUNTER_BITS], counted[1 << COUNTER_BITS];

static struct followed {
  uint32_t steps, last_place, counted, comparisons, equalities;
  bool has_new_values;
  long long sides[KEPT_COMPARISONS][2];
} followed;

/* Returns whether this is the first time in this call. */
static bool count_event(uint32_t event) {
  const uint32_t slot = event >> (32 - COUNTER_BITS);
  if (counters[slot]++ == 0) counted[followed.counted++] = slot;
  return counters[slot] == 1;
}

static void follow_block(uint32_t place) {
  count_event(mix(place, followed.last_place));
  followed.last_place = place;
  if (++followed.steps > MOST_FOLLOWED_STEPS) mathtable_abandon(UNDEFINED, "");
}

static uint32_t bits_in(uint64_t value) { return (uint32_t)(64 - __builtin_clzll(value | 1)); }

static void follow_comparison(uint32_t place, uint64_t left, uint64_t right) {
  const unsigned relation = relation_of(left, right);
  const uint32_t sizes =
      bits_in(left & right) << 8 | bits_in(left < right ? right - left : left - right);
  followed.has_new_values |= is_new(known_features, mix(~place, sizes));
  if (!count_event(mix(place, relation))) return;
  if (relation < APART) followed.equalities += mix(place, relation);
  if (relation == EQUAL) return;
  long long *const sides = followed.sides[followed.comparisons++ % KEPT_COMPARISONS];
  sides[0] = (long long)left, sides[1] = (long long)right;
}

/* For the harness, once at the start and then after each call. Gives what was new, the number of
 * steps, and the two sides of the last few comparisons that were not equal, the latest first. */
const char *mathtable_features(void) {
  static char text[48 * (1 + KEPT_COMPARISONS)];
  int novelty = is_new(known_features, mix(followed.equalities, 0)) | followed.has_new_values;
  for (uint32_t i = 0; i < followed.counted; i++) {
    const uint32_t slot = counted[i], count = counters[slot];
    const uint32_t bucket = count < 32 ? count : 32 + bits_in(count);
    if (is_new(known_features, mix(slot, bucket))) novelty = NEW_CODE;
    counters[slot] = 0;
  }
  int length = snprintf(text, sizeof text, "%d %u", novelty, followed.steps);
  for (uint32_t age = 1; age <= followed.comparisons && age <= KEPT_COMPARISONS; age++) {
    const long long *const sides = followed.sides[(followed.comparisons - age) % KEPT_COMPARISONS];
    length += snprintf(text + length, 48, " %lld %lld", sides[0], sides[1]);
  }
  followed = (struct followed){0};
  is_following = true;
  return text;
}

#endif /* MATHTABLE_FEATURES_H */
