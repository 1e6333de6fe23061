#include "arrays.h"

#include <cstdint>

namespace {

struct Span {
  void *data = nullptr;
  size_t length = 0;  // the engine reports 0 for a detached or out-of-bounds array
  size_t bytes = 0;
  bool given = false;
};

// One Node-API call for each array, where Napi::TypedArrayOf would make three. Returns its type.
napi_typedarray_type ReadSpan(Napi::Value value, Span *span) {
  // Node leaves this unwritten for kinds of array that it does not know.
  napi_typedarray_type type = napi_float64_array;
  span->given = napi_get_typedarray_info(value.Env(), value, &type, &span->length, &span->data,
                                         nullptr, nullptr) == napi_ok;
  span->bytes = span->length;
  return type;
}

// Takes an Int32Array or nothing, and for a loaded table any array of integers of up to 32 bits.
bool ReadInts(Napi::Value value, const mathbatch_t *batch, Span *span, mathcell_t *cell) {
  const napi_typedarray_type type = ReadSpan(value, span);
  if (!span->given) return value.IsUndefined();
  *cell = type == napi_int8_array     ? MATH_INT8
          : type == napi_uint8_array  ? MATH_UINT8
          : type == napi_int16_array  ? MATH_INT16
          : type == napi_uint16_array ? MATH_UINT16
                                      : MATH_INT32;
  span->bytes *= *cell == MATH_INT32 ? 4 : *cell >= MATH_INT16 ? 2 : 1;
  const bool is_other_integer = type == napi_uint32_array || *cell != MATH_INT32;
  return type == napi_int32_array || (batch->table != nullptr && is_other_integer);
}

bool Overlap(const Span &a, const Span &b) {
  const auto a_start = reinterpret_cast<uintptr_t>(a.data);
  const auto b_start = reinterpret_cast<uintptr_t>(b.data);
  return a.bytes > 0 && b.bytes > 0 && a_start < b_start + b.bytes && b_start < a_start + a.bytes;
}

template <typename Error>
bool Refuse(Napi::Env env, const char *message) {
  Error::New(env, message).ThrowAsJavaScriptException();
  return false;
}

}  // namespace

bool ReadArrays(const Napi::CallbackInfo &info, mathbatch_t *batch) {
  const Napi::Env env = info.Env();
  Span out, status;
  if (!ReadInts(info[0], batch, &out, &batch->out_cell) || !out.given) {
    return Refuse<Napi::TypeError>(env, "out must be an Int32Array");
  }
  if (!info[1].IsUndefined() && ReadSpan(info[1], &status) != napi_int8_array) {
    return Refuse<Napi::TypeError>(env, "status must be an Int8Array");
  }
  bool lengths_differ = status.given && status.length != out.length;
  bool overlaps = Overlap(out, status);

  for (int k = 0; k < batch->argc && k < MATH_MAX_ARGC; k++) {
    Span column;
    if (!ReadInts(info[static_cast<size_t>(2 + k)], batch, &column, &batch->cells[k])) {
      return Refuse<Napi::TypeError>(env, "a column must be an Int32Array");
    }
    lengths_differ |= column.given && column.length != out.length;
    const bool is_in_place = column.data == out.data && column.bytes == out.bytes;
    overlaps |= Overlap(column, status) || (Overlap(column, out) && !is_in_place);
    batch->columns[k] = static_cast<const int *>(column.data);
  }
  if (lengths_differ) return Refuse<Napi::RangeError>(env, "the arrays must have equal lengths");
  if (overlaps) return Refuse<Napi::RangeError>(env, "out or status overlaps another array");

  batch->out = static_cast<int *>(out.data);
  batch->status = static_cast<signed char *>(status.data);
  batch->rows = out.length;
  return true;
}
