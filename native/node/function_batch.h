// Computes the rows of a plain function, and shares them out among threads as those of any batch.
#ifndef MATHTABLE_FUNCTION_BATCH_H
#define MATHTABLE_FUNCTION_BATCH_H

#include <cstring>

#include "../batch/batch.h"
#include "../toolchain/vector_loop.h"

typedef MATHTABLE_VECTOR_LOOP(VectorLoop);

struct FunctionBatch {
  mathbatch_t batch;  // first, so that RunShare can find the rest
  mathtable_entry_fn *entry;
  VectorLoop *vector_loop;  // nullptr if the function has none
  mathtable_rows_t rows;
  // The size of a cell, in the results and in each of the vector loop's columns. 0 past the last.
  size_t result_bytes, cell_bytes[MATHTABLE_VECTOR_COLUMNS];
};

// A vector loop takes neither a constant nor a column that is also the results. It gets a copy of
// those, in strips that are small enough to stay in the fastest cache.
constexpr size_t kStripBytes = 4096;

inline void Repeat(char *strip, const void *cell, size_t cell_bytes, size_t bytes) {
  memcpy(strip, cell, cell_bytes);
  for (size_t done = cell_bytes; done < bytes; done *= 2) memcpy(strip + done, strip, done);
}

// Computes whole groups of rows while there are any, and returns the row after the last.
inline size_t RunGroups(const FunctionBatch &work, size_t row, size_t end) {
  const mathtable_rows_t &rows = work.rows;
  alignas(64) char strips[MATHTABLE_VECTOR_COLUMNS][kStripBytes];
  const void *cells[MATHTABLE_VECTOR_COLUMNS] = {};
  size_t groups = (end - row) / MATHTABLE_GROUP_ROWS, most_groups = groups;
  for (int k = 0; k < MATHTABLE_VECTOR_COLUMNS && work.cell_bytes[k]; k++) {
    const bool is_constant = rows.mathtable_masks[k] == 0;
    if (!is_constant && rows.mathtable_columns[k] != rows.mathtable_results) continue;
    const size_t fitting = kStripBytes / work.cell_bytes[k] / MATHTABLE_GROUP_ROWS;
    if (fitting < most_groups) most_groups = fitting;
    const size_t bytes = most_groups * MATHTABLE_GROUP_ROWS * work.cell_bytes[k];
    if (is_constant) Repeat(strips[k], rows.mathtable_columns[k], work.cell_bytes[k], bytes);
  }
  while (groups > 0) {
    const size_t now = groups < most_groups ? groups : most_groups;
    const size_t count = now * MATHTABLE_GROUP_ROWS;
    char *const out = static_cast<char *>(rows.mathtable_results) + row * work.result_bytes;
    for (int k = 0; k < MATHTABLE_VECTOR_COLUMNS && work.cell_bytes[k]; k++) {
      const char *const column = static_cast<const char *>(rows.mathtable_columns[k]);
      cells[k] = rows.mathtable_masks[k] ? column + row * work.cell_bytes[k] : strips[k];
      if (cells[k] == out) cells[k] = memcpy(strips[k], out, count * work.result_bytes);
    }
    work.vector_loop(now, out, cells[0], cells[1], cells[2], cells[3], cells[4], cells[5], cells[6],
                     cells[7]);
    row += count;
    groups -= now;
  }
  return row;
}

inline mathfailure_t RunShare(const mathbatch_t *batch, size_t begin, size_t end) {
  const auto *work = reinterpret_cast<const FunctionBatch *>(batch);
  const bool has_groups = work->vector_loop && end - begin >= MATHTABLE_GROUP_ROWS;
  mathtable_rows_t rest = work->rows;
  rest.mathtable_row = has_groups ? RunGroups(*work, begin, end) : begin;
  rest.mathtable_end = end;
  work->entry(&rest);
  return {0, MATH_OK};
}

#endif  // MATHTABLE_FUNCTION_BATCH_H
