#include "frame.h"

void math_frame_call(mathframe_t *frame) {
  const mathfunctype_t func = (mathfunctype_t)frame->func;
  frame->status = frame->mode == MATH_WRAP
                      ? math_call(func, &frame->arg, &frame->result)
                      : math_call_mode(func, &frame->arg, &frame->result, (mathmode_t)frame->mode);
}
