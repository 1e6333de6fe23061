// A loaded library's math_call or plain function, with the floating-point mode that it runs in.
#ifndef MATHTABLE_TABLE_H
#define MATHTABLE_TABLE_H

#include <atomic>

#include "../batch/batch.h"
#include "../toolchain/rows.h"
#include "library.h"

// A library whose constructors changed the mode. They run once in a process, so this list is how a
// second load, or a worker's, learns of it.
struct OwnMode {
  void *library;
  float_mode_t mode;
  const OwnMode *next;
};

static const OwnMode *OwnModeOf(const library_t &library) {
  static std::atomic<const OwnMode *> first{nullptr};
  if (library.mode != float_mode()) {
    auto *added = new OwnMode{library.handle, library.mode, first.load()};
    while (!first.compare_exchange_weak(added->next, added)) {
    }
  }
  const OwnMode *each = first.load();
  while (each != nullptr && each->library != library.handle) each = each->next;
  return each;
}

struct Table {
  mathcall_fn *call;  // one of these two is nullptr
  mathtable_entry_fn *entry;
  const OwnMode *own_mode;  // nullptr for nearly every library

  // Their C gets the mode that it set for itself, and JavaScript keeps its own.
  template <typename Work>
  auto InOwnMode(Work work) const {
    if (own_mode == nullptr) return work();
    const float_mode_t before = float_mode();
    set_float_mode(own_mode->mode);
    const auto result = work();
    set_float_mode(before);
    return result;
  }
};

#endif  // MATHTABLE_TABLE_H
