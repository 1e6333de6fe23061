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
    size_t left = 0;  // the bytes from there to the end of the operand that it is in
    for (int k = 0; k < MATHTABLE_MOST_OPERANDS; k++) {
      if (!(slots.arrays >> k & 1)) continue;
      const mathtable_span_t &span = slots.operands[k].span;
      const size_t bytes = span.mathtable_length << (slots.shifts >> 2 * k & 3);
      const size_t offset = address - reinterpret_cast<uintptr_t>(span.mathtable_data);
      if (offset < bytes) left = bytes - offset;
    }
    is_in_operand_ = left > 0;
    is_text_ = slots.gives_text && address != 0;
    if (!is_text_) return;
    const char *text = reinterpret_cast<const char *>(address);
    length_ = is_in_operand_ ? strnlen(text, left) : strlen(text);  // an array may have no NUL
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
