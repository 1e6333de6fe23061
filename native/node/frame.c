#include "frame.h"

int math_frame_call(mathframe_t *frame) {
  const mathfunctype_t func = (mathfunctype_t)frame->func;
  if (frame->mode == MATH_WRAP) return math_call(func, &frame->arg, &frame->result);
  return math_call_mode(func, &frame->arg, &frame->result, (mathmode_t)frame->mode);
}

int math_frame_call_table(mathframe_t *frame, mathcall_fn *table) {
  /* Careless C must see what it would in a batch, and nothing of an earlier call. */
  if (frame->arg.argc == 2) frame->arg.arg.arg4[2] = frame->arg.arg.arg4[3] = 0;
  frame->result = 0;
  return table(frame->func, &frame->arg, &frame->result);
}
