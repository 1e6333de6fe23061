/* How anything calls a plain function: through an *entry*, which src/toolchain/entries.ts writes
 * for it, and which makes one call for each row of some columns. A single call is one row.
 *
 * Libraries outlive releases, so this layout must not change. It goes with the user's own code, so
 * it includes nothing and prefixes every name.
 */
#ifndef MATHTABLE_ROWS_H
#define MATHTABLE_ROWS_H

#ifdef __SIZE_TYPE__
typedef __SIZE_TYPE__ mathtable_size_t;
#else
#include <stddef.h>
typedef size_t mathtable_size_t;
#endif

enum { MATHTABLE_MOST_OPERANDS = 16 };

/* The cell of an array or of text. */
typedef struct {
  void *mathtable_data;
  mathtable_size_t mathtable_length; /* in elements */
} mathtable_span_t;

typedef struct {
  /* The first row. An entry keeps it at the row that is running. That tells `verify` which call has
   * crashed, and keeps a compiler from making vector code, whose results could differ. */
  volatile mathtable_size_t mathtable_row;
  mathtable_size_t mathtable_end;
  void *mathtable_results;
  /* For each operand that a caller gives. A row's cell is at `row & mask`, so a mask of 0 gives
   * every row the same value. */
  const void *mathtable_columns[MATHTABLE_MOST_OPERANDS];
  mathtable_size_t mathtable_masks[MATHTABLE_MOST_OPERANDS];
} mathtable_rows_t;

typedef void mathtable_entry_fn(mathtable_rows_t *);

/* The types, under names that a macro such as `#define float double` cannot reach. */
#ifdef __cplusplus
typedef bool mathtable_bool;
#else
typedef _Bool mathtable_bool;
#endif
typedef signed char mathtable_int8;
typedef unsigned char mathtable_uint8;
typedef short mathtable_int16;
typedef unsigned short mathtable_uint16;
typedef int mathtable_int32;
typedef unsigned mathtable_uint32;
typedef long long mathtable_int64;
typedef unsigned long long mathtable_uint64;
typedef float mathtable_float32;
typedef double mathtable_float64;
typedef void mathtable_void;

#endif /* MATHTABLE_ROWS_H */
