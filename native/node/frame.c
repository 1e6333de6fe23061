#include "frame.h"

int math_frame_call(mathframe_t *frame) {
  const mathfunctype_t func = (mathfunctype_t)frame->func;
  if (frame->mode == MATH_WRAP) return math_call(func, &frame->arg, &frame->result);
  return math_call_mode(func, &frame->arg, &frame->result, (mathmode_t)frame->mode);
}
