/* The memory that TypeScript and C share. TypeScript writes a request into it and reads the answer
 * back, so no value has to be converted on the way across. */
#ifndef MATHTABLE_FRAME_H
#define MATHTABLE_FRAME_H

#include "../batch/batch.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Plain ints rather than enums, because JavaScript may write any value here. */
typedef struct {
  int func;
  int mode;      /* a mathmode_t, or the negative number of a loaded table, which has its own */
  matharg_t arg; /* in a batch, the value of each scalar column */
  int result;
  int status;
  int kernel;  /* batches only */
  int threads; /* batches only */
} mathframe_t;

/* Makes the single call in the frame, and returns its status. This is C because C++ leaves an enum
 * that is out of range undefined. */
int math_frame_call(mathframe_t *frame);

/* The same, through a loaded table. */
int math_frame_call_table(mathframe_t *frame, mathcall_fn *table);

#ifdef __cplusplus
}
#endif

#endif /* MATHTABLE_FRAME_H */
