/* The numbers of the protocol that src/verify/implementations/hosts/protocol.ts describes. A test
 * fails if the two differ. */
#ifndef MATHTABLE_PROTOCOL_H
#define MATHTABLE_PROTOCOL_H

#include "../toolchain/rows.h"

enum { REQUESTS = 3, REPLIES, EXCHANGE_FILE };
enum { SWEEP = 1, RETURNS_HEAP = 2 };
typedef enum { NOT_STOPPED, TIME_IS_UP, SLOW_CALL, GROWN } stop_t;
enum { EACH, SAME, PROGRESSIONS };
enum { CHUNK = 256, PROGRESSION_WORDS = 3, UNSCRAMBLED = -1 };
enum { TEXT_ELEMENTS = -1, MOST_ROWS = 1 << 17 };

typedef struct {
  int rows, flags, id, reply_each_from, columns, heap_bytes, input_bytes, value_bytes;
  int values_at, marks_at, codes_at, file_bytes, most_ms, slow_ms, most_megabytes;
  int columns_at[MATHTABLE_MOST_OPERANDS];
  int encodings[MATHTABLE_MOST_OPERANDS];
  int element_bytes[MATHTABLE_MOST_OPERANDS];
} request_t;

/* The codes of src/verify/implementations/outcomes.ts that compiled code gives. */
typedef enum {
  RESULT,
  WRAPPED_RESULT,
  REFUSAL,
  REFUSAL_UNWRITTEN,
  REFUSAL_WRITTEN,
  SANITIZER_REPORT = 9,
  UNDEFINED,
  SIGNED_OVERFLOW = 20,
  SHIFT_OVERFLOW,
  DIVISION_OVERFLOW,
  DIVISION_BY_ZERO,
  FLOAT_OUT_OF_RANGE,
  MISALIGNED_ACCESS,
  BAD_ACCESS,
  OVERRUN,
  MISSING_SYMBOL,
  STOPPED,
  QUIT,
  BAD_ADDRESS,
  ARITHMETIC_TRAP
} outcome_t;

#endif /* MATHTABLE_PROTOCOL_H */
