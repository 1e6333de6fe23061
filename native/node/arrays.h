// Turns the typed arrays of a batch into pointers, trusting nothing that JavaScript says of them.
#ifndef MATHTABLE_ARRAYS_H
#define MATHTABLE_ARRAYS_H

#include <napi.h>

#include "../batch/batch.h"

// Fills in the arrays and row count of `batch` from the arguments (out, status, ...columns), where
// `status` and scalar columns are undefined. Throws in JavaScript and returns false if it is
// unsafe. No JavaScript runs in here, so the pointers stay valid until the native call returns.
bool ReadArrays(const Napi::CallbackInfo &info, mathbatch_t *batch);

#endif  // MATHTABLE_ARRAYS_H
