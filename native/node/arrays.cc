#include "arrays.h"

#include <cstdint>

namespace {

struct Span {
  void *data = nullptr;
  size_t length = 0;  // the engine reports 0 for a detached or out-of-bounds array
  size_t bytes = 0;
  bool given = false;
};

size_t ElementBytes(napi_typedarray_type type) {
  if (type <= napi_uint8_clamped_array) return 1;
  if (type <= napi_uint16_array) return 2;
  return type <= napi_float32_array ? 4 : 8;
}

// One Node-API call for each array, where Napi::TypedArrayOf would make three. Returns its type.
napi_typedarray_type ReadSpan(Napi::Value value, Span *span) {
  // Node leaves this unwritten for kinds of array that it does not know.
  napi_typedarray_type type = napi_float64_array;
  span->given = napi_get_typedarray_info(value.Env(), value, &type, &span->length, &span->data,
                                         nullptr, nullptr) == napi_ok;
  span->bytes = span->length * ElementBytes(type);
  return type;
}

// Takes an Int32Array or nothing.
bool ReadInts(Napi::Value value, Span *span) {
  const napi_typedarray_type type = ReadSpan(value, span);
  return span->given ? type == napi_int32_array : value.IsUndefined();
}

bool Overlap(const Span &a, const Span &b) {
  const auto a_start = reinterpret_cast<uintptr_t>(a.data);
  const auto b_start = reinterpret_cast<uintptr_t>(b.data);
  return a.bytes > 0 && b.bytes > 0 && a_start < b_start + b.bytes && b_start < a_start + a.bytes;
}

// In place, a column is exactly `out`. Any other overlap would change rows before they are read.
bool OverlapsInPart(const Span &column, const Span &out) {
  return Overlap(column, out) && !(column.data == out.data && column.bytes == out.bytes);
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
  if (!ReadInts(info[0], &out) || !out.given) {
    return Refuse<Napi::TypeError>(env, "out must be an Int32Array");
  }
  if (!info[1].IsUndefined() && ReadSpan(info[1], &status) != napi_int8_array) {
    return Refuse<Napi::TypeError>(env, "status must be an Int8Array");
  }
  bool lengths_differ = status.given && status.length != out.length;
  bool overlaps = Overlap(out, status);

  for (int k = 0; k < batch->argc && k < MATH_MAX_ARGC; k++) {
    Span column;
    if (!ReadInts(info[static_cast<size_t>(2 + k)], &column)) {
      return Refuse<Napi::TypeError>(env, "a column must be an Int32Array");
    }
    lengths_differ |= column.given && column.length != out.length;
    overlaps |= Overlap(column, status) || OverlapsInPart(column, out);
    batch->columns[k] = static_cast<const int *>(column.data);
  }
  if (lengths_differ) return Refuse<Napi::RangeError>(env, "the arrays must have equal lengths");
  if (overlaps) return Refuse<Napi::RangeError>(env, "out or status overlaps another array");

  batch->out = static_cast<int *>(out.data);
  batch->status = static_cast<signed char *>(status.data);
  batch->rows = out.length;
  return true;
}

bool ReadColumns(const Napi::CallbackInfo &info, unsigned arrays, mathtable_rows_t *rows,
                 size_t *result_bytes) {
  const Napi::Env env = info.Env();
  Span out;
  *result_bytes = ElementBytes(ReadSpan(info[0], &out));
  if (!out.given) return Refuse<Napi::TypeError>(env, "out must be a typed array");
  for (size_t k = 0; k < MATHTABLE_MOST_OPERANDS; k++) {
    if (!(arrays >> k & 1)) continue;
    Span column;
    ReadSpan(info[2 + k], &column);
    if (column.length != out.length) {
      return Refuse<Napi::RangeError>(env, "the arrays must have equal lengths");
    }
    if (OverlapsInPart(column, out)) return Refuse<Napi::RangeError>(env, "out overlaps a column");
    rows->mathtable_columns[k] = column.data;
    rows->mathtable_masks[k] = ~size_t{0};
  }
  rows->mathtable_results = out.data;
  rows->mathtable_end = out.length;
  return true;
}
