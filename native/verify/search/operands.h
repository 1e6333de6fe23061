/* The search sees a call as a row of 32-bit words. This turns them into a function's operands. */
#ifndef MATHTABLE_OPERANDS_H
#define MATHTABLE_OPERANDS_H

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "../watch.h"

/* An array takes one word for its length, and ARRAY_WORDS for its elements, which then repeat. */
enum { MOST_WORDS = 48, ARRAY_WORDS = 10, ARRAY_BYTES = 4 * ARRAY_WORDS, MOST_ARRAY_BYTES = 4096 };

typedef struct {
  uint32_t v[MOST_WORDS]; /* unsigned, so that arithmetic on operands wraps */
} operands_t;

typedef struct {
  int bits;        /* of the value, or of each element */
  int least, most; /* an array's length, or -1 for a single value */
  int at;          /* its first word */
} kind_t;

typedef struct {
  int id, operand_count;
  kind_t kinds[MATHTABLE_MOST_OPERANDS];
  int fixed[MATHTABLE_MOST_OPERANDS]; /* the entry's other columns, which follow the operands */
  int word_count;                     /* how many of the words it reads */
  bool is_wide;                       /* whether an operand takes more than one word */
  mathtable_entry_fn *entry;
  const services_t *services;
} function_t;

/* Each has room for the NUL of text, and for the length of another array that it may share. */
static uint64_t cells[MATHTABLE_MOST_OPERANDS][2 * MOST_ARRAY_BYTES];
static uint32_t sizes[MATHTABLE_MOST_OPERANDS];

static int words_in(kind_t kind) {
  return kind.least < 0 ? (kind.bits + 31) / 32 : 1 + ARRAY_WORDS;
}

/* How many elements an array may have beyond its least. */
static uint32_t reach_of(kind_t kind) {
  const int span = kind.most - kind.least, elements = ARRAY_BYTES / ((kind.bits + 7) / 8);
  return (uint32_t)(span < elements ? span : elements);
}

/* Reads the id, the number of operands, each one's kind, and the number and the values of the fixed
 * columns. Returns the words after those. */
static char **read_function(function_t *function, char **words, const services_t *services) {
  *function =
      (function_t){.id = atoi(words[0]), .operand_count = atoi(words[1]), .services = services};
  function->entry = services->entry_of(function->id);
  words += 2;
  for (int k = 0; k < function->operand_count; k++, words += 3) {
    kind_t kind = {atoi(words[0]), atoi(words[1]), atoi(words[2]), function->word_count};
    /* Operands that find no room share the first words. */
    if (kind.at + words_in(kind) > MOST_WORDS)
      kind.at = 0;
    else
      function->word_count += words_in(kind);
    function->kinds[k] = kind;
  }
  for (int i = 0, count = atoi(*words++); i < count; i++) function->fixed[i] = atoi(*words++);
  function->is_wide = function->word_count > function->operand_count;
  return words;
}

/* The one row of this call. The next call writes over it. */
static mathtable_rows_t *row_of(const function_t *function, operands_t operands) {
  static mathtable_rows_t rows;
  static mathtable_span_t spans[MATHTABLE_MOST_OPERANDS];
  static uint64_t result;
  for (int k = 0; k < function->operand_count; k++) {
    const kind_t kind = function->kinds[k];
    const uint32_t size = (uint32_t)(kind.bits + 7) / 8, *words = &operands.v[kind.at];
    unsigned char *const bytes = (unsigned char *)cells[k];
    sizes[k] = size;
    rows.mathtable_columns[k] = bytes;
    if (kind.least >= 0) {
      const uint32_t length = (uint32_t)kind.least + *words++ % (reach_of(kind) + 1);
      spans[k] = (mathtable_span_t){bytes, length};
      sizes[k] *= length;
      rows.mathtable_columns[k] = &spans[k];
    }
    for (uint32_t i = 0; i < sizes[k]; i++)
      bytes[i] = ((const unsigned char *)words)[i % ARRAY_BYTES] & (kind.bits == 1 ? 1 : 0xff);
    bytes[sizes[k]] = 0;
  }
  for (int k = function->operand_count; k < MATHTABLE_MOST_OPERANDS; k++)
    rows.mathtable_columns[k] = &function->fixed[k - function->operand_count];
  rows.mathtable_row = 0;
  rows.mathtable_end = 1;
  rows.mathtable_results = &result;
  return &rows;
}

/* Hands a call to the verifier: the id, the operand count, and the size and the bytes of each
 * operand. */
static void emit(const function_t *function, operands_t operands) {
  static unsigned char record[8 + MATHTABLE_MOST_OPERANDS * (4 + MOST_ARRAY_BYTES + ARRAY_BYTES)];
  size_t length = 8;
  row_of(function, operands);
  memcpy(record, &function->id, 4);
  memcpy(record + 4, &function->operand_count, 4);
  for (int k = 0; k < function->operand_count; length += 4 + sizes[k++]) {
    memcpy(record + length, &sizes[k], 4);
    memcpy(record + length + 4, cells[k], sizes[k]);
  }
  function->services->send(record, length);
}

#endif /* MATHTABLE_OPERANDS_H */
