// The Node-API glue. src/addon/loader.ts declares what it exports.
#include <napi.h>

#include <cstddef>
#include <cstdlib>

#include "../batch/batch.h"
#include "arrays.h"
#include "async_call.h"
#include "frame.h"
#include "function_batch.h"
#include "pointee.h"
#include "slots.h"
#include "table.h"

#ifdef _WIN32
#include "job.h"
#endif

namespace {

// Raise this, here and in src/addon/loader.ts, whenever the exports change.
constexpr int kInterface = 6;

// One for each environment that loads the addon.
struct State {
  Napi::Reference<Napi::Int32Array> view;  // keeps the frame's memory alive
  mathframe_t *frame;
  Napi::Reference<Napi::ArrayBuffer> slot_memory;
  Slots *slots;
  mathtable_rows_t row = RowOf(slots);
  int kernel_count = math_kernel_count();
  bool taken = false, slots_taken = false;
  Table *tables = nullptr;  // the number of tables[i] is ~i
  unsigned table_count = 0;

  ~State() { free(tables); }

  const Table *TableOf(int number) const {
    const unsigned index = ~static_cast<unsigned>(number);
    return index < table_count ? &tables[index] : nullptr;
  }

  // The loaded table that the frame names, if it names one.
  const Table *NamedTable() const {
    const Table *table = TableOf(frame->mode);
    return table && table->call ? table : nullptr;
  }
};

// A bare Node-API callback: building a Napi::CallbackInfo would cost more than the call's own work.
napi_value Call(napi_env env, napi_callback_info) {
  const State *state = Napi::Env(env).GetInstanceData<State>();
  mathframe_t *frame = state->frame;
  const Table *table = state->NamedTable();
  frame->status = table
                      ? table->InOwnMode([=] { return math_frame_call_table(frame, table->call); })
                      : math_frame_call(frame);
  return nullptr;
}

void CallWithSlots(State *state) {
  const Table *function = state->TableOf(state->slots->entry);
  if (function != nullptr) function->Call(&state->row);
}

// Calls a plain function with the operands in the slots.
napi_value CallFunction(napi_env env, napi_callback_info) {
  CallWithSlots(Napi::Env(env).GetInstanceData<State>());
  return nullptr;
}

napi_value RefuseOperands(napi_env env) {
  napi_throw_type_error(env, nullptr, "an array has shrunk, or a string does not fit in memory");
  return nullptr;
}

// The same, but arrays and strings come as arguments.
template <bool gives_pointer>
napi_value CallWithArrays(napi_env env, napi_callback_info info) {
  State *state = Napi::Env(env).GetInstanceData<State>();
  Texts texts;
  if (!ReadOperands(env, info, state->slots, &texts)) return RefuseOperands(env);
  CallWithSlots(state);
  if (!gives_pointer) return nullptr;
  Pointee pointee;
  pointee.Read(*state->slots);
  return pointee.Value(env);
}

napi_value StartCall(napi_env env, napi_callback_info info) {
  const State *state = Napi::Env(env).GetInstanceData<State>();
  const Table *function = state->TableOf(state->slots->entry);
  const bool started = function && AsyncCall::Start(env, info, *function, state->slots);
  return started ? nullptr : RefuseOperands(env);
}

// Takes an ArrayBuffer. Its memory does not move.
Napi::Value AddressOf(const Napi::CallbackInfo &info) {
  void *data = nullptr;
  napi_get_arraybuffer_info(info.Env(), info[0], &data, nullptr);
  return Napi::BigInt::New(info.Env(), uint64_t{reinterpret_cast<uintptr_t>(data)});
}

// Takes the arguments (out, threads, ...columns).
void BatchFunction(const Napi::CallbackInfo &info) {
  const State *state = info.Env().GetInstanceData<State>();
  const Slots &slots = *state->slots;
  const Table *function = state->TableOf(slots.entry), *loop = state->TableOf(slots.vector_loop);
  if (!function || !function->entry) return;
  FunctionBatch work = {};
  work.entry = function->entry;
  work.rows = state->row;
  if (!ReadColumns(info, slots.arrays, &work.rows, &work.result_bytes)) return;
  work.batch.rows = work.rows.mathtable_end;
  for (size_t k = 0; k < MATHTABLE_VECTOR_COLUMNS && k + 2 < info.Length(); k++) {
    work.cell_bytes[k] = size_t{1} << (slots.shifts >> 2 * k & 3);
  }
  int threads = 1;  // on Windows a new thread would not inherit a floating-point mode
  if (!function->has_own_mode) napi_get_value_int32(info.Env(), info[1], &threads);
  // Vector code may convert integers to floats in a way that holds only for the usual rounding.
  if (loop && !function->has_own_mode) {
    work.vector_loop = reinterpret_cast<VectorLoop *>(reinterpret_cast<library_fn *>(loop->entry));
  }
  function->InOwnMode([&] { return math_share_rows(&work.batch, RunShare, threads); });
}

// Returns the first failed row, if any, and leaves its status in the frame.
Napi::Value Batch(const Napi::CallbackInfo &info) {
  const State *state = info.Env().GetInstanceData<State>();
  mathframe_t *frame = state->frame;
  if (frame->kernel < 0 || frame->kernel >= state->kernel_count) {
    Napi::RangeError::New(info.Env(), "this CPU has no such kernel").ThrowAsJavaScriptException();
    return {};
  }
  mathbatch_t batch = {};
  const mathkernel_t *kernel = &math_kernels[frame->kernel];
  const Table *table = state->NamedTable();
  batch.table = table ? table->call : nullptr;
  batch.func = frame->func;
  batch.mode = frame->mode;
  batch.argc = frame->arg.argc;
  for (int k = 0; k < MATH_MAX_ARGC; k++) batch.scalars[k] = frame->arg.arg.arg4[k];
  if (!ReadArrays(info, &batch)) return {};

  // On Windows a new thread would not inherit a floating-point mode.
  const int threads = table && table->has_own_mode ? 1 : frame->threads;
  const auto run = [&] { return math_batch(&batch, kernel, threads); };
  const mathfailure_t first = table ? table->InOwnMode(run) : run();
  frame->status = first.status;
  if (first.status == MATH_OK) return {};
  return Napi::Number::New(info.Env(), static_cast<double>(first.row));
}

// Refuses what Batch would refuse, and computes nothing.
void CheckBatch(const Napi::CallbackInfo &info) {
  mathbatch_t batch = {};
  batch.argc = MATH_MAX_ARGC;
  ReadArrays(info, &batch);
}

// Takes a plan, as library.h describes it, and the EntryKind of src/addon/loader.ts. Returns its
// number, undefined if the library has no such function, or the reason for not opening it.
Napi::Value OpenTable(const Napi::CallbackInfo &info) {
  const Napi::Env env = info.Env();
  constexpr size_t kEndings = 5;  // with this many zeros after it, any text is a whole plan
  size_t length = 0;
  if (napi_get_value_string_utf8(env, info[0], nullptr, 0, &length) != napi_ok) {
    return Napi::String::New(env, "the plan is no string");
  }
  char *plan = new char[length + kEndings]();
  napi_get_value_string_utf8(env, info[0], plan, length + 1, &length);
  library_t library;
  char why[LIBRARY_WHY_BYTES];
  LoadedLibrary *loaded = Load(plan, &library, why);
  delete[] plan;
  if (!loaded) return Napi::String::New(env, why);
  if (library.entry == nullptr) return {};

  State *state = env.GetInstanceData<State>();
  void *grown = realloc(state->tables, (state->table_count + 1) * sizeof(Table));
  if (grown == nullptr) return Napi::String::New(env, "out of memory");
  state->tables = static_cast<Table *>(grown);
  bool is_plain = false;
  int argc = 0;
  napi_get_value_bool(env, info[1], &is_plain);
  napi_get_value_int32(env, info[1], &argc);
  state->tables[state->table_count] = {
      is_plain ? nullptr : reinterpret_cast<mathcall_fn *>(library.entry),
      is_plain ? reinterpret_cast<mathtable_entry_fn *>(library.entry) : nullptr, argc, loaded};
  return Napi::Number::New(env, ~static_cast<int>(state->table_count++));
}

// Only the first caller gets the frame: whoever holds it could detach it from under Call.
Napi::Value TakeFrame(const Napi::CallbackInfo &info) {
  State *state = info.Env().GetInstanceData<State>();
  if (state->taken) return {};
  state->taken = true;
  return state->view.Value();
}

Napi::Value TakeSlots(const Napi::CallbackInfo &info) {
  State *state = info.Env().GetInstanceData<State>();
  if (state->slots_taken) return {};
  state->slots_taken = true;
  return state->slot_memory.Value();
}

// The header's fields are counted in ints, and the slots in bytes.
Napi::Object SlotLayout(Napi::Env env) {
  Napi::Object layout = Napi::Object::New(env);
  layout.Set("entry", offsetof(Slots, entry) / sizeof(int));
  layout.Set("vectorLoop", offsetof(Slots, vector_loop) / sizeof(int));
  layout.Set("arrays", offsetof(Slots, arrays) / sizeof(int));
  layout.Set("texts", offsetof(Slots, texts) / sizeof(int));
  layout.Set("shifts", offsetof(Slots, shifts) / sizeof(int));
  layout.Set("givesText", offsetof(Slots, gives_text) / sizeof(int));
  layout.Set("first", offsetof(Slots, result));
  layout.Set("size", sizeof(Slot));
  return layout;
}

// Where each field is, counted in ints. `Set`, since `[]` makes a std::string, which would need a
// newer libstdc++.
Napi::Object Layout(Napi::Env env) {
  Napi::Object layout = Napi::Object::New(env);
  layout.Set("func", offsetof(mathframe_t, func) / sizeof(int));
  layout.Set("mode", offsetof(mathframe_t, mode) / sizeof(int));
  layout.Set("argc", offsetof(mathframe_t, arg.argc) / sizeof(int));
  layout.Set("operands", offsetof(mathframe_t, arg.arg) / sizeof(int));
  layout.Set("result", offsetof(mathframe_t, result) / sizeof(int));
  layout.Set("status", offsetof(mathframe_t, status) / sizeof(int));
  layout.Set("kernel", offsetof(mathframe_t, kernel) / sizeof(int));
  layout.Set("threads", offsetof(mathframe_t, threads) / sizeof(int));
  return layout;
}

Napi::Array KernelNames(Napi::Env env, int count) {
  Napi::Array names = Napi::Array::New(env);
  for (int i = 0; i < count; i++) names[static_cast<uint32_t>(i)] = math_kernels[i].name;
  return names;
}

napi_property_descriptor Bare(const char *name, napi_callback callback) {
  return {name, nullptr, callback, nullptr, nullptr, nullptr, napi_default_jsproperty, nullptr};
}

Napi::Object Init(Napi::Env env, Napi::Object exports) {
  Napi::Int32Array view = Napi::Int32Array::New(env, sizeof(mathframe_t) / sizeof(int));
  if (view.IsEmpty()) return exports;  // only in a worker that is being terminated
  Napi::ArrayBuffer slots = Napi::ArrayBuffer::New(env, sizeof(Slots));
  if (slots.IsEmpty()) return exports;
  auto *state = new State{Napi::Persistent(view), reinterpret_cast<mathframe_t *>(view.Data()),
                          Napi::Persistent(slots), static_cast<Slots *>(slots.Data())};
  env.SetInstanceData(state);

  const napi_property_descriptor bare[] = {Bare("call", Call), Bare("callFunction", CallFunction),
                                           Bare("callWithArrays", CallWithArrays<false>),
                                           Bare("callForPointer", CallWithArrays<true>),
                                           Bare("startCall", StartCall)};
  if (napi_define_properties(env, exports, sizeof bare / sizeof *bare, bare) != napi_ok)
    return exports;
  exports.Set("addressOf", Napi::Function::New<AddressOf>(env, "addressOf"));
  exports.Set("batchFunction", Napi::Function::New<BatchFunction>(env, "batchFunction"));
  exports.Set("takeSlots", Napi::Function::New<TakeSlots>(env, "takeSlots"));
  exports.Set("slotLayout", SlotLayout(env));
  exports.Set("batch", Napi::Function::New<Batch>(env, "batch"));
  exports.Set("checkBatch", Napi::Function::New<CheckBatch>(env, "checkBatch"));
  exports.Set("openTable", Napi::Function::New<OpenTable>(env, "openTable"));
  exports.Set("takeFrame", Napi::Function::New<TakeFrame>(env, "takeFrame"));
#ifdef _WIN32
  exports.Set("confine", Napi::Function::New<Confine>(env, "confine"));
#endif
  exports.Set("layout", Layout(env));
  exports.Set("kernels", KernelNames(env, state->kernel_count));
  exports.Set("interface", kInterface);
  exports.Set("version", MATHTABLE_VERSION);
  exports.Set("napi", NAPI_VERSION);
  return exports;
}

}  // namespace

NODE_API_MODULE(mathtable, Init)
