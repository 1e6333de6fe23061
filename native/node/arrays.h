// Turns the typed arrays of a batch into pointers, trusting nothing that JavaScript says of them.
#ifndef MATHTABLE_ARRAYS_H
#define MATHTABLE_ARRAYS_H

#include <napi.h>

#include "../batch/batch.h"
#include "../toolchain/rows.h"

// Fills in the arrays and row count of `batch` from the arguments (out, status, ...columns), where
// `status` and scalar columns are undefined. Throws in JavaScript and returns false if it is
// unsafe. No JavaScript runs in here, so the pointers stay valid until the native call returns.
bool ReadArrays(const Napi::CallbackInfo &info, mathbatch_t *batch);

// The same for a plain function, from the arguments (out, threads, ...columns). `arrays` has a bit
// for each column that is an array. TypeScript has checked their types against the function's.
bool ReadColumns(const Napi::CallbackInfo &info, unsigned arrays, mathtable_rows_t *rows,
                 size_t *result_bytes);

#endif  // MATHTABLE_ARRAYS_H
