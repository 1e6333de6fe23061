// Shares the rows of a plain function out among threads, as those of any batch are.
#ifndef MATHTABLE_FUNCTION_BATCH_H
#define MATHTABLE_FUNCTION_BATCH_H

#include "../batch/batch.h"
#include "../toolchain/rows.h"

struct FunctionBatch {
  mathbatch_t batch;  // first, so that RunShare can find the rest
  mathtable_entry_fn *entry;
  const mathtable_rows_t *rows;
};

inline mathfailure_t RunShare(const mathbatch_t *batch, size_t begin, size_t end) {
  const auto *work = reinterpret_cast<const FunctionBatch *>(batch);
  mathtable_rows_t share = *work->rows;
  share.mathtable_row = begin;
  share.mathtable_end = end;
  work->entry(&share);
  return {0, MATH_OK};
}

inline mathfailure_t RunRows(mathtable_entry_fn *entry, const mathtable_rows_t &rows, int threads) {
  FunctionBatch work = {{}, entry, &rows};
  work.batch.rows = rows.mathtable_end;
  return math_share_rows(&work.batch, RunShare, threads);
}

#endif  // MATHTABLE_FUNCTION_BATCH_H
