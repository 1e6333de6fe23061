// The Node-API glue. src/addon/loader.ts declares what it exports.
#include <napi.h>

#include <cstddef>

#include "arrays.h"
#include "../batch/batch.h"
#include "frame.h"

namespace {

// Raise this, here and in src/addon/loader.ts, whenever the exports change.
constexpr int kInterface = 1;

// One for each environment that loads the addon.
struct State {
  Napi::Reference<Napi::Int32Array> view;  // keeps the frame's memory alive
  mathframe_t *frame;
  bool taken;
};

// A bare Node-API callback: building a Napi::CallbackInfo would cost more than the call's own work.
napi_value Call(napi_env env, napi_callback_info) {
  mathframe_t *frame = Napi::Env(env).GetInstanceData<State>()->frame;
  frame->status = math_frame_call(frame);
  return nullptr;
}

// Returns the first failed row, if any, and leaves its status in the frame.
Napi::Value Batch(const Napi::CallbackInfo &info) {
  mathframe_t *frame = info.Env().GetInstanceData<State>()->frame;
  const mathkernel_t *kernel = math_kernel(frame->kernel);
  if (kernel == nullptr) {
    Napi::RangeError::New(info.Env(), "this CPU has no such kernel").ThrowAsJavaScriptException();
    return {};
  }
  mathbatch_t batch = {};
  batch.func = frame->func;
  batch.mode = frame->mode;
  batch.argc = frame->arg.argc;
  for (int k = 0; k < MATH_MAX_ARGC; k++) batch.scalars[k] = frame->arg.arg.arg4[k];
  if (!ReadArrays(info, &batch)) return {};

  const mathfailure_t first = math_batch(&batch, kernel, frame->threads);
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

// Only the first caller gets the frame: whoever holds it could detach it from under Call.
Napi::Value TakeFrame(const Napi::CallbackInfo &info) {
  State *state = info.Env().GetInstanceData<State>();
  if (state->taken) return {};
  state->taken = true;
  return state->view.Value();
}

// Where each field is, counted in ints.
Napi::Object Layout(Napi::Env env) {
  Napi::Object layout = Napi::Object::New(env);
  layout["func"] = offsetof(mathframe_t, func) / sizeof(int);
  layout["mode"] = offsetof(mathframe_t, mode) / sizeof(int);
  layout["argc"] = offsetof(mathframe_t, arg.argc) / sizeof(int);
  layout["operands"] = offsetof(mathframe_t, arg.arg) / sizeof(int);
  layout["result"] = offsetof(mathframe_t, result) / sizeof(int);
  layout["status"] = offsetof(mathframe_t, status) / sizeof(int);
  layout["kernel"] = offsetof(mathframe_t, kernel) / sizeof(int);
  layout["threads"] = offsetof(mathframe_t, threads) / sizeof(int);
  return layout;
}

Napi::Array KernelNames(Napi::Env env) {
  Napi::Array names = Napi::Array::New(env);
  for (int i = 0; math_kernel(i) != nullptr; i++) {
    names[static_cast<uint32_t>(i)] = math_kernel(i)->name;
  }
  return names;
}

Napi::Object Init(Napi::Env env, Napi::Object exports) {
  Napi::Int32Array view = Napi::Int32Array::New(env, sizeof(mathframe_t) / sizeof(int));
  napi_value call;
  // Either fails only in a worker that is being terminated.
  if (view.IsEmpty() ||
      napi_create_function(env, "call", NAPI_AUTO_LENGTH, Call, nullptr, &call) != napi_ok) {
    return exports;
  }
  auto *frame = reinterpret_cast<mathframe_t *>(view.Data());
  env.SetInstanceData(new State{Napi::Persistent(view), frame, false});

  exports["call"] = call;
  exports["batch"] = Napi::Function::New<Batch>(env, "batch");
  exports["checkBatch"] = Napi::Function::New<CheckBatch>(env, "checkBatch");
  exports["takeFrame"] = Napi::Function::New<TakeFrame>(env, "takeFrame");
  exports["layout"] = Layout(env);
  exports["kernels"] = KernelNames(env);
  exports["interface"] = kInterface;
  exports["version"] = MATHTABLE_VERSION;
  exports["napi"] = NAPI_VERSION;
  return exports;
}

}  // namespace

NODE_API_MODULE(mathtable, Init)
