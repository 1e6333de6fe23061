/* The numbers of the protocol that src/verify/implementations/hosts/protocol.ts describes. A test
 * fails if the two differ. */
#ifndef MATHTABLE_PROTOCOL_H
#define MATHTABLE_PROTOCOL_H

#include "../toolchain/rows.h"

enum { REQUESTS = 3, REPLIES, SHEET };
enum { BRIEF = 1, RETURNS_HEAP = 2 };
enum { EACH, SAME, RUNS };
enum { STRETCH = 256, RUN_WORDS = 3, UNSCRAMBLED = -1 };
enum { TEXT_ELEMENTS = -1, MOST_ROWS = 1 << 17 };

typedef struct {
  int rows, flags, id, first_careful, columns, heap_bytes, input_bytes, value_bytes;
  int values_at, marks_at, codes_at, sheet_bytes;
  int columns_at[MATHTABLE_MOST_OPERANDS];
  int shapes[MATHTABLE_MOST_OPERANDS];
  int element_bytes[MATHTABLE_MOST_OPERANDS];
} request_t;

/* The first of the codes in src/verify/implementations/outcomes.ts. */
typedef enum {
  RESULT,
  WRAPPED_RESULT,
  REFUSAL,
  REFUSAL_UNWRITTEN,
  REFUSAL_WRITTEN,
  MISFIT,
  CRASH,
  SANITIZER_REPORT,
  UNDEFINED,
  PANIC
} outcome_t;

#endif /* MATHTABLE_PROTOCOL_H */
