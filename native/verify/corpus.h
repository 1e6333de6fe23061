/* Runs calls, and keeps each one that makes a comparison come out in a new way. */
#ifndef MATHTABLE_CORPUS_H
#define MATHTABLE_CORPUS_H

#include "trace.h"

enum { CORPUS_SIZE = 2048, SITES = 1 << 16, FEATURES = 1 << 22, LONGEST_CALL = 1 << 18 };

typedef struct {
  uint32_t v[4]; /* unsigned, so that arithmetic on operands wraps */
} operands_t;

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

/* The search of one function. */
static struct {
  int func, argc;
  entry_t corpus[CORPUS_SIZE];
  int corpus_length;
  site_t sites[SITES];
  unsigned char features[FEATURES / 8];
} search;

static FILE *found;

static void emit(operands_t operands) {
  const int head[] = {search.func, search.argc};
  fwrite(head, sizeof head, 1, found);
  fwrite(&operands, sizeof operands, 1, found);
}

static site_t *site_of(const comparison_t *comparison) {
  return &search.sites[comparison->site >> 16];
}

static uint64_t gap(const comparison_t *comparison) { return comparison->left - comparison->right; }

static unsigned relation(const comparison_t *c) {
  if (gap(c) + 1 <= 2) return gap(c) == 0 ? EQUAL : gap(c) == 1 ? ONE_ABOVE : ONE_BELOW;
  return APART + ((int64_t)c->left < (int64_t)c->right ? 1u : 0u) + (c->left < c->right ? 2u : 0u);
}

static bool is_new(uint32_t feature) {
  unsigned char *byte = &search.features[feature >> 13];
  const unsigned char bit = (unsigned char)(1 << (feature >> 10 & 7));
  const bool known = *byte & bit;
  *byte |= bit;
  return !known;
}

static void keep(operands_t operands, const comparison_t *news) {
  if (search.corpus_length == CORPUS_SIZE) return;
  search.corpus[search.corpus_length++] = (entry_t){.operands = operands, .news = *news};
  emit(operands);
  fflush(found); /* the next call may wreck this process */
}

static void call_traced(operands_t operands, long long most_steps) {
  matharg_t arg = {.argc = search.argc};
  memcpy(&arg.arg, &operands, sizeof operands);
  int res = 0;
  start_trace(most_steps);
  guarded_call(search.func, &arg, &res);
  steps += stumble ? 1000 : 10;
}

static void run(operands_t operands) {
  call_traced(operands, LONGEST_CALL);
  const comparison_t *news = NULL, *last_equal = NULL;
  uint32_t equalities = 0; /* two that each held before may be new together */
  for (const comparison_t *each = trace; each < trace + trace_length; each++) {
    site_t *site = site_of(each);
    if (!site->seen)
      *site = (site_t){.first_left = each->left, .first_right = each->right, .seen = true};
    site->varies |= site->first_left != each->left || site->first_right != each->right;
    site->was_equal |= gap(each) == 0;
    if (gap(each) == 0 && each->visit == 0) equalities += (last_equal = each)->site;
    if (!is_new(mix(each->site, relation(each)))) continue;
    /* A new equality says more than whatever follows from it. */
    if (!news || gap(each) == 0 || gap(news) != 0) news = each;
  }
  if (is_new(mix(equalities, 99)) && !news) news = last_equal;
  if (news) keep(operands, news);
}

/* Runs the call, and returns the comparison at `site`, or NULL if the call does not get there. */
static const comparison_t *reach(operands_t operands, uint32_t site) {
  run(operands);
  for (int i = 0; i < trace_length; i++) {
    if (trace[i].site == site) return &trace[i];
  }
  return NULL;
}

#endif /* MATHTABLE_CORPUS_H */
