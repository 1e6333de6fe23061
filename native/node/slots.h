// The operands of one call of a plain function. src/addon/function-call.ts has checked them against
// their C types.
#ifndef MATHTABLE_SLOTS_H
#define MATHTABLE_SLOTS_H

#include <napi.h>

#include <cstdint>
#include <cstdlib>

#include "../toolchain/rows.h"

// Room for a number of any type. For an array, TypeScript writes the length that it checked as
// `number`, and ReadArray then replaces that with the span.
union Slot {
  double number;
  uint64_t address;  // of a struct, or of text that is a result
  mathtable_span_t span;
};

// The memory that TypeScript shares with plain functions, as it shares the frame with math_call.
struct Slots {
  int entry, vector_loop;  // as openTable returned them; only a batch has the second
  unsigned arrays, texts;  // a bit for each operand that comes as an argument, and not in its slot
  // Only for a batch, or a pointer result. Each operand has two bits: log2 of its elements' size.
  unsigned shifts, gives_text;
  Slot result, operands[MATHTABLE_MOST_OPERANDS];
};

// One row, whose cells are the slots.
inline mathtable_rows_t RowOf(Slots *slots) {
  mathtable_rows_t row = {0, 1, &slots->result, {}, {}};
  for (int k = 0; k < MATHTABLE_MOST_OPERANDS; k++) row.mathtable_columns[k] = &slots->operands[k];
  return row;
}

// Returns false for a value that is no typed array, or is shorter than it was when it was checked.
inline bool ReadArray(napi_env env, napi_value value, Slot *slot) {
  alignas(16) static char nothing[16];  // zlib's crc32, for one, gives a null pointer a meaning
  void *data = nullptr;
  size_t length = 0;
  if (napi_get_typedarray_info(env, value, nullptr, &length, &data, nullptr, nullptr) != napi_ok) {
    return false;
  }
  // Another thread may have grown shared memory since the check.
  const double checked = slot->number;
  if (!(checked >= 0 && checked <= static_cast<double>(length))) return false;
  length = static_cast<size_t>(checked);
  slot->span = {length == 0 ? nothing : data, length};
  return true;
}

// The UTF-8 of the strings of one call. Short ones share room on the stack.
class Texts {
 public:
  ~Texts() {
    while (count_ > 0) free(long_ones_[--count_]);
  }

  bool Read(napi_env env, napi_value value, mathtable_span_t *span) {
    constexpr size_t kLongestCharacter = 4;
    size_t &length = span->mathtable_length;
    char *text = room_ + used_;
    const size_t left = sizeof room_ - used_;
    if (napi_get_value_string_utf8(env, value, text, left, &length) != napi_ok) return false;
    if (length + kLongestCharacter + 1 < left) {
      used_ += length + 1;
    } else {  // it may have been cut short
      napi_get_value_string_utf8(env, value, nullptr, 0, &length);
      if ((text = static_cast<char *>(malloc(length + 1))) == nullptr) return false;
      long_ones_[count_++] = text;
      napi_get_value_string_utf8(env, value, text, length + 1, &length);
    }
    span->mathtable_data = text;
    return true;
  }

 private:
  char room_[1024];
  char *long_ones_[MATHTABLE_MOST_OPERANDS];
  size_t used_ = 0, count_ = 0;
};

// Puts each array and string among the arguments in its slot. No JavaScript runs from here until
// the native call returns, or the arrays are private copies, so the pointers stay valid.
inline bool ReadOperands(napi_env env, napi_callback_info info, Slots *slots, Texts *texts) {
  napi_value values[MATHTABLE_MOST_OPERANDS];
  size_t needed = 0;  // up to the last array, since Node fills in each argument that is asked for
  while (needed < MATHTABLE_MOST_OPERANDS && slots->arrays >> needed) needed++;
  size_t count = needed;
  napi_get_cb_info(env, info, &count, values, nullptr, nullptr);
  for (size_t k = 0; k < needed; k++) {
    if (!(slots->arrays >> k & 1)) continue;
    Slot *slot = &slots->operands[k];
    const bool is_text = slots->texts >> k & 1;
    if (!(is_text ? texts->Read(env, values[k], &slot->span) : ReadArray(env, values[k], slot))) {
      return false;
    }
  }
  return true;
}

#endif  // MATHTABLE_SLOTS_H
