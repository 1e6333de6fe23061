// What a function's result points to. That may be one of its operands, or a buffer that its next
// call overwrites, so it is looked at as soon as the C returns.
#ifndef MATHTABLE_POINTEE_H
#define MATHTABLE_POINTEE_H

#include <cstring>

#include "slots.h"

class Pointee {
 public:
  ~Pointee() { free(text_); }

  // Needs no JavaScript, so any thread may call it.
  void Read(const Slots &slots) {
    const auto address = static_cast<uintptr_t>(slots.result.address);
    size_t left = SIZE_MAX;  // an array need not have a NUL, so text in one ends with it
    for (int k = 0; k < MATHTABLE_MOST_OPERANDS; k++) {
      const mathtable_span_t &span = slots.operands[k].span;
      const size_t offset = address - reinterpret_cast<uintptr_t>(span.mathtable_data);
      const bool is_inside = slots.bytes >> k & 1 && offset <= span.mathtable_length;
      // One array may start where another ends.
      if (is_inside && (left == SIZE_MAX || left == 0)) left = span.mathtable_length - offset;
    }
    is_in_operand_ = left != SIZE_MAX;
    is_text_ = slots.gives_text && address != 0;
    if (!is_text_) return;
    const char *text = reinterpret_cast<const char *>(address);
    length_ = is_in_operand_ ? strnlen(text, left) : strlen(text);
    text_ = static_cast<char *>(malloc(length_ + 1));
    if (text_ != nullptr) memcpy(text_, text, length_);
  }

  // The text, or nothing if it is too long. Without text: whether it points into an operand.
  napi_value Value(napi_env env) const {
    napi_value value = nullptr;
    if (!is_text_) napi_get_boolean(env, is_in_operand_, &value);
    if (text_ != nullptr) napi_create_string_utf8(env, text_, length_, &value);
    return value;
  }

 private:
  bool is_in_operand_ = false, is_text_ = false;
  char *text_ = nullptr;
  size_t length_ = 0;
};

#endif  // MATHTABLE_POINTEE_H
