/* Keeps each call that makes a comparison come out in a new way. */
#ifndef MATHTABLE_CORPUS_H
#define MATHTABLE_CORPUS_H

#include "trace.h"

/* Room enough that small integer functions never fill it. What does not fit is not explored. */
enum { CORPUS_SIZE = 2048, SITE_BITS = 16, FEATURE_BITS = 22 };

typedef enum { EQUAL, ONE_ABOVE, ONE_BELOW, APART /* and three more kinds of apart */ } relation_t;

typedef struct {
  operands_t operands;
  comparison_t news; /* the comparison that it was kept for */
  int explorations;
  uint32_t crossings;
} entry_t;

typedef struct {
  uint64_t first_left, first_right;
  bool seen, varies, was_equal;
  unsigned char failures;
} site_t;

/* The search of one function. All zeros but for the first field is an empty corpus. */
typedef struct {
  function_t function;
  entry_t entries[CORPUS_SIZE];
  int length;
  site_t sites[1 << SITE_BITS];
  unsigned char features[(1 << FEATURE_BITS) / 8];
} corpus_t;

/* Runs the call, and keeps it if it shows something new. */
const trace_t *corpus_run(corpus_t *corpus, operands_t operands);

/* The same. Returns the comparison at `site`, or NULL if the call does not get there. */
const comparison_t *corpus_reach(corpus_t *corpus, operands_t operands, uint32_t site);

static inline site_t *site_of(corpus_t *corpus, const comparison_t *comparison) {
  return &corpus->sites[comparison->site >> (32 - SITE_BITS)];
}

static inline unsigned relation(const comparison_t *c) {
  if (gap(c) + 1 <= 2) return gap(c) == 0 ? EQUAL : gap(c) == 1 ? ONE_ABOVE : ONE_BELOW;
  return APART + ((int64_t)c->left < (int64_t)c->right ? 1u : 0u) + (c->left < c->right ? 2u : 0u);
}

#endif /* MATHTABLE_CORPUS_H */
