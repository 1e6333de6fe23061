#include "corpus.h"

/* About a millisecond. A call that takes longer is likely in a loop that its operand counts. */
enum { LONGEST_CALL = 1 << 18 };

/* Any number that is no relation_t, so that these features differ from all the others. */
enum { ALL_EQUALITIES = 99 };

static bool is_new(corpus_t *corpus, uint32_t feature) {
  const uint32_t index = feature >> (32 - FEATURE_BITS);
  unsigned char *byte = &corpus->features[index / 8];
  const unsigned char bit = (unsigned char)(1 << index % 8);
  const bool known = *byte & bit;
  *byte |= bit;
  return !known;
}

static void keep(corpus_t *corpus, operands_t operands, const comparison_t *news) {
  if (corpus->length == CORPUS_SIZE) return;
  corpus->entries[corpus->length++] = (entry_t){.operands = operands, .news = *news};
  emit(&corpus->function, operands);
}

const trace_t *corpus_run(corpus_t *corpus, operands_t operands) {
  const trace_t *trace = trace_call(&corpus->function, operands, LONGEST_CALL);
  const comparison_t *news = NULL, *last_equal = NULL;
  uint32_t equalities = 0; /* two that each held before may be new together */
  for (int i = 0; i < trace->length; i++) {
    const comparison_t *each = &trace->comparisons[i];
    site_t *site = site_of(corpus, each);
    if (!site->seen)
      *site = (site_t){.first_left = each->left, .first_right = each->right, .seen = true};
    site->varies |= site->first_left != each->left || site->first_right != each->right;
    site->was_equal |= gap(each) == 0;
    if (gap(each) == 0 && each->visit == 0) equalities += (last_equal = each)->site;
    if (!is_new(corpus, mix(each->site, relation(each)))) continue;
    /* A new equality says more than whatever follows from it. */
    if (!news || gap(each) == 0 || gap(news) != 0) news = each;
  }
  if (is_new(corpus, mix(equalities, ALL_EQUALITIES)) && !news) news = last_equal;
  if (news) keep(corpus, operands, news);
  return trace;
}

const comparison_t *corpus_reach(corpus_t *corpus, operands_t operands, uint32_t site) {
  const trace_t *trace = corpus_run(corpus, operands);
  for (int i = 0; i < trace->length; i++) {
    if (trace->comparisons[i].site == site) return &trace->comparisons[i];
  }
  return NULL;
}
