// One call of a plain function on Node's thread pool. src/addon/function-async.ts holds the arrays
// and structs until it ends, and Node waits for it before a worker or the process ends.
#ifndef MATHTABLE_ASYNC_CALL_H
#define MATHTABLE_ASYNC_CALL_H

#include "pointee.h"
#include "table.h"

class AsyncCall {
 public:
  // Takes the operands as a plain call does, and as `this` the function to call at the end.
  static bool Start(napi_env env, napi_callback_info info, const Table &function, Slots *shared) {
    auto *call = new AsyncCall(function, shared);
    napi_value on_end = nullptr, name = nullptr;
    const bool started =
        ReadOperands(env, info, &call->slots_, &call->texts_) &&
        napi_get_cb_info(env, info, nullptr, nullptr, &on_end, nullptr) == napi_ok &&
        napi_create_reference(env, on_end, 1, &call->on_end_) == napi_ok &&
        napi_create_string_latin1(env, "mathtable", NAPI_AUTO_LENGTH, &name) == napi_ok &&
        napi_create_async_work(env, nullptr, name, Run, End, call, &call->work_) == napi_ok &&
        napi_queue_async_work(env, call->work_) == napi_ok;
    if (!started) call->Delete(env);
    return started;
  }

 private:
  AsyncCall(const Table &function, Slots *shared)
      : function_(function), shared_(shared), slots_(*shared) {}

  static void Run(napi_env, void *data) {
    auto *call = static_cast<AsyncCall *>(data);
    // Workers have separate queues, so this lock makes them take turns.
    Lock &lock = call->function_.loaded->async_call;
    mathtable_rows_t row = RowOf(&call->slots_);
    lock.Take();
    call->function_.Call(&row);
    call->pointee_.Read(call->slots_);
    lock.Release();
  }

  // In a worker that is being terminated, the call of JavaScript fails and does no harm.
  static void End(napi_env env, napi_status, void *data) {
    auto *call = static_cast<AsyncCall *>(data);
    napi_value on_end = nullptr, pointee = call->pointee_.Value(env);
    call->shared_->result = call->slots_.result;
    napi_get_reference_value(env, call->on_end_, &on_end);
    napi_call_function(env, on_end, on_end, pointee ? 1 : 0, &pointee, nullptr);
    call->Delete(env);
  }

  void Delete(napi_env env) {
    if (on_end_ != nullptr) napi_delete_reference(env, on_end_);
    if (work_ != nullptr) napi_delete_async_work(env, work_);
    delete this;
  }

  const Table function_;
  Slots *const shared_;
  Slots slots_;
  Texts texts_;
  Pointee pointee_;
  napi_ref on_end_ = nullptr;
  napi_async_work work_ = nullptr;
};

#endif  // MATHTABLE_ASYNC_CALL_H
