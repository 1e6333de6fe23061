// A loaded library's math_call or plain function, with the floating-point mode that it runs in.
#ifndef MATHTABLE_TABLE_H
#define MATHTABLE_TABLE_H

#include "../batch/batch.h"
#include "../toolchain/rows.h"
#include "frame.h"
#include "library.h"
#include "lock.h"

// What all threads share of a library. Its constructors run once in a process, so this is how a
// second load, or a worker's, learns that they changed the mode.
struct LoadedLibrary {
  library_t library;
  bool has_own_mode;
  LoadedLibrary *next;
  Lock async_call;  // held while one runs
};

// Takes what library_load takes. Returns nullptr if that fails.
static LoadedLibrary *Load(const char *plan, library_t *library, char *why) {
  static Lock list_lock;
  static LoadedLibrary *first = nullptr;
  LoadedLibrary *found = nullptr;
  list_lock.Take();
  if (library_load(plan, library, why)) {
    found = first;
    while (found != nullptr && found->library.handle != library->handle) found = found->next;
    if (!found)
      found = first = new LoadedLibrary{*library, library->mode != float_mode(), first, {}};
  }
  list_lock.Release();
  return found;
}

struct Table {
  mathcall_fn *call;  // one of these two is nullptr
  mathtable_entry_fn *entry;
  int argc;  // if `call` is an entry of library format 1
  LoadedLibrary *loaded;
  bool has_own_mode = loaded->has_own_mode;  // false for nearly every library

  // Their C gets the mode that it set for itself, and JavaScript keeps its own.
  template <typename Work>
  auto InOwnMode(Work work) const {
    if (!has_own_mode) return work();
    const float_mode_t before = float_mode();
    set_float_mode(loaded->library.mode);
    const auto result = work();
    set_float_mode(before);
    return result;
  }

  // One call of a plain function.
  void Call(mathtable_rows_t *row) const { entry && !has_own_mode ? entry(row) : CallUnusual(row); }

  // Kept apart, so that the usual call saves no registers for it.
  [[gnu::noinline]] void CallUnusual(mathtable_rows_t *row) const {
    InOwnMode([=] {
      entry ? entry(row) : CallFirstFormat(*row);
      return MATH_OK;
    });
  }

  void CallFirstFormat(const mathtable_rows_t &row) const {
    mathframe_t frame = {};
    frame.arg.argc = argc;
    for (int k = 0; k < MATH_MAX_ARGC; k++) {
      frame.arg.arg.arg4[k] = *static_cast<const int *>(row.mathtable_columns[k]);
    }
    math_frame_call_table(&frame, call);
    *static_cast<int *>(row.mathtable_results) = frame.result;
  }
};

#endif  // MATHTABLE_TABLE_H
