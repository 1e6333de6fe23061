/* Keeps each call that makes a comparison come out in a new way. */
#ifndef MATHTABLE_CORPUS_H
#define MATHTABLE_CORPUS_H

#include "trace.h"

/* Room enough that small integer functions never fill it. What does not fit is not explored. */
enum { CORPUS_SIZE = 2048, SITE_BITS = 16 };

typedef struct {
  operands_t operands;
  comparison_t new_feature; /* the comparison that it was kept for */
  int explorations;
  uint32_t mutations;
} input_t;

typedef struct {
  uint64_t first_left, first_right;
  bool seen, varies, was_equal;
  unsigned char failures;
} site_t;

/* The search of one function. All zeros but for the first field is an empty corpus. */
typedef struct {
  function_t function;
  input_t inputs[CORPUS_SIZE];
  int length;
  site_t sites[1 << SITE_BITS];
  features_t features;
} corpus_t;

static inline site_t *site_of(corpus_t *corpus, const comparison_t *comparison) {
  return &corpus->sites[comparison->site >> (32 - SITE_BITS)];
}

static inline unsigned relation(const comparison_t *c) { return relation_of(c->left, c->right); }

/* About a millisecond. A call that takes longer is likely in a loop that its operand counts. */
enum { LONGEST_CALL = 1 << 18 };

/* Any number that is no relation_t, so that these features differ from all the others. */
enum { ALL_EQUALITIES = 99 };

static void keep(corpus_t *corpus, operands_t operands, const comparison_t *new_feature) {
  if (corpus->length == CORPUS_SIZE) return;
  corpus->inputs[corpus->length++] = (input_t){.operands = operands, .new_feature = *new_feature};
  emit(&corpus->function, operands);
}

/* Runs the call, and keeps it if it shows something new. */
static const trace_t *corpus_run(corpus_t *corpus, operands_t operands) {
  const trace_t *trace = trace_call(&corpus->function, operands, LONGEST_CALL);
  const comparison_t *new_feature = NULL, *last_equal = NULL;
  uint32_t equalities = 0; /* two that each held before may be new together */
  for (int i = 0; i < trace->length; i++) {
    const comparison_t *each = &trace->comparisons[i];
    site_t *site = site_of(corpus, each);
    if (!site->seen)
      *site = (site_t){.first_left = each->left, .first_right = each->right, .seen = true};
    site->varies |= site->first_left != each->left || site->first_right != each->right;
    site->was_equal |= gap(each) == 0;
    if (gap(each) == 0 && each->visit == 0) equalities += (last_equal = each)->site;
    if (!is_new(corpus->features, mix(each->site, relation(each)))) continue;
    /* A new equality says more than whatever follows from it. */
    if (!new_feature || gap(each) == 0 || gap(new_feature) != 0) new_feature = each;
  }
  if (is_new(corpus->features, mix(equalities, ALL_EQUALITIES)) && !new_feature)
    new_feature = last_equal;
  if (new_feature) keep(corpus, operands, new_feature);
  return trace;
}

/* The same. Returns the comparison at `site`, or NULL if the call does not get there. */
static const comparison_t *corpus_reach(corpus_t *corpus, operands_t operands, uint32_t site) {
  const trace_t *trace = corpus_run(corpus, operands);
  for (int i = 0; i < trace->length; i++) {
    if (trace->comparisons[i].site == site) return &trace->comparisons[i];
  }
  return NULL;
}

#endif /* MATHTABLE_CORPUS_H */
