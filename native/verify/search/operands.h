/* The search sees a call as a row of 32-bit words. This turns them into a function's operands. */
#ifndef MATHTABLE_OPERANDS_H
#define MATHTABLE_OPERANDS_H

#include <stdint.h>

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

/* How many elements an array may have beyond its least. */
uint32_t reach_of(kind_t kind);

typedef struct {
  int id, operand_count;
  kind_t kinds[MATHTABLE_MOST_OPERANDS];
  int fixed[MATHTABLE_MOST_OPERANDS]; /* the entry's other columns, which follow the operands */
  int arity;                          /* how many of the words it reads */
  bool is_wide;                       /* whether an operand takes more than one word */
  mathtable_entry_fn *entry;
  const lent_t *lent;
} function_t;

/* Reads the id, the number of operands, each one's kind, and the number and the values of the fixed
 * columns. Returns the words after those. */
char **read_function(function_t *function, char **words, const lent_t *lent);

/* The one row of this call. The next call writes over it. */
mathtable_rows_t *row_of(const function_t *function, operands_t operands);

/* Hands a call to the verifier: the id, the arity, and the size and the bytes of each operand. */
void emit(const function_t *function, operands_t operands);

#endif /* MATHTABLE_OPERANDS_H */
