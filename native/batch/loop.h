/* The loop over a batch's rows. Each .c file here compiles it for one instruction set. */
#ifndef MATHTABLE_LOOP_H
#define MATHTABLE_LOOP_H

#include <stdint.h>

#include "arithmetic.h"
#include "kernels.h"

enum {
  ALIGNING_ROWS = 256,     /* from here aligning `out` saves more than it costs */
  STREAMING_ROWS = 1 << 21 /* from here a batch outgrows the caches */
};

#define WHOLE SIZE_MAX /* the mask of a column that has a cell for each row */

typedef struct {
  const int *columns[MATH_MAX_ARGC];
  size_t row_masks[MATH_MAX_ARGC]; /* 0 holds a scalar's column at its one vector */
  int *out;
  signed char *status;
  bool streaming;
} job_t;

/* Loads `count` rows of one column; any lanes left over are 0. */
INLINE bits_t operand(const job_t *job, int column, size_t row, size_t count) {
  const int *from = job->columns[column] + (row & job->row_masks[column]);
  if (count == LANES) return load(from);
  int padded[LANES] = {0};
  memcpy(padded, from, count * sizeof(int));
  return load(padded);
}

INLINE results_t compute(int func, int mode, const job_t *job, size_t row, size_t count) {
  const bits_t a = operand(job, 0, row, count);
  const bits_t b = operand(job, 1, row, count);
  if (func == ADD) return add(mode, a, b);
  if (func == SUB) return sub(mode, a, b);
  if (func == MULT) return mult(mode, a, b);
  return slope(mode, a, b, operand(job, 2, row, count), operand(job, 3, row, count));
}

/* Lanes are read from a copy: indexing the vector itself would keep it out of its register. */
INLINE void note_failure(mathfailure_t *first, bits_t status, size_t row, size_t count) {
  if (first->status != MATH_OK) return;
  int statuses[LANES];
  store(statuses, status);
  for (size_t i = 0; first->status == MATH_OK && i < count; i++) {
    *first = (mathfailure_t){row + i, statuses[i]};
  }
}

/* Runs fewer rows than fill a vector. */
INLINE void run_edge(int func, int mode, const job_t *job, size_t row, size_t count,
                     mathfailure_t *first) {
  if (count == 0) return;
  const results_t results = compute(func, mode, job, row, count);
  int values[LANES], statuses[LANES];
  store(values, results.value);
  store(statuses, results.status);
  for (size_t i = 0; i < count; i++) {
    if (job->status) job->status[row + i] = (signed char)statuses[i];
    if (statuses[i] == MATH_OK) job->out[row + i] = values[i];
  }
  if (any(results.failed)) note_failure(first, results.status, row, count);
}

/* Runs whole vectors while there are any, and returns the row after the last. */
INLINE size_t run_vectors(int func, int mode, bool streaming, const job_t *job, size_t row,
                          size_t end, mathfailure_t *first) {
  for (; end - row >= LANES; row += LANES) {
    const results_t results = compute(func, mode, job, row, LANES);
    if (RARELY(any(results.failed))) {
      if (job->status) store_bytes(job->status + row, results.status);
      store_unless(results.failed, job->out + row, results.value);
      note_failure(first, results.status, row, LANES);
    } else if (streaming) {
      stream(job->out + row, results.value);
    } else {
      store(job->out + row, results.value);
    }
  }
  return row;
}

/* With masks that the compiler knows, the loop has none. The other columns must be whole. */
INLINE size_t run_with_masks(int func, int mode, size_t first_mask, size_t second_mask,
                             const job_t *job, size_t row, size_t end, mathfailure_t *first) {
  job_t known = *job;
  known.row_masks[0] = first_mask;
  known.row_masks[1] = second_mask;
  known.row_masks[2] = known.row_masks[3] = WHOLE;
  return run_vectors(func, mode, false, &known, row, end, first);
}

/* Whole columns get a loop of their own, and so does a column with one constant. */
INLINE size_t run_cached(int func, int mode, const job_t *job, size_t row, size_t end,
                         mathfailure_t *first) {
  const size_t *masks = job->row_masks;
  if (func == SLOPE && !(masks[0] && masks[1] && masks[2] && masks[3]))
    return run_vectors(func, mode, false, job, row, end, first);
  if (masks[0] && masks[1]) return run_with_masks(func, mode, WHOLE, WHOLE, job, row, end, first);
  if (masks[0]) return run_with_masks(func, mode, WHOLE, 0, job, row, end, first);
  return run_with_masks(func, mode, 0, masks[1], job, row, end, first); /* one constant, or two */
}

INLINE mathfailure_t run_rows(int func, int mode, const job_t *job, size_t row, size_t end) {
  mathfailure_t first = {0, MATH_OK};
  if (end - row >= ALIGNING_ROWS) {
    const size_t head = (0 - (uintptr_t)(job->out + row)) % sizeof(bits_t) / sizeof(int);
    run_edge(func, mode, job, row, head, &first);
    row += head;
  }
  if (job->streaming && (uintptr_t)(job->out + row) % sizeof(bits_t) == 0) {
    row = run_vectors(func, mode, true, job, row, end, &first);
    end_streaming();
  } else {
    row = run_cached(func, mode, job, row, end, &first);
  }
  run_edge(func, mode, job, row, end - row, &first);
  return first;
}

/* Passing constants down gives each function and mode a loop of its own. */
INLINE mathfailure_t run_mode(int func, int mode, const job_t *job, size_t begin, size_t end) {
  if (mode == MATH_WRAP) return run_rows(func, MATH_WRAP, job, begin, end);
  if (mode == MATH_SATURATE) return run_rows(func, MATH_SATURATE, job, begin, end);
  return run_rows(func, MATH_ERROR, job, begin, end);
}

TARGET mathfailure_t KERNEL(const mathbatch_t *batch, size_t begin, size_t end) {
  /* One pass for the rows that succeed keeps their statuses out of the loop. */
  if (batch->status) memset(batch->status + begin, MATH_OK, end - begin);
  job_t job = {.out = batch->out, .status = batch->status};
  job.streaming = batch->rows >= STREAMING_ROWS;
  int repeated[MATH_MAX_ARGC][LANES];
  for (int k = 0; k < MATH_MAX_ARGC; k++) {
    const int *column = batch->columns[k];
    for (int i = 0; i < LANES; i++) repeated[k][i] = batch->scalars[k];
    job.columns[k] = column ? column : repeated[k];
    job.row_masks[k] = column ? WHOLE : 0;
    if (column == batch->out) job.streaming = false; /* in place, `out` is in the cache anyway */
  }
  if (batch->func == ADD) return run_mode(ADD, batch->mode, &job, begin, end);
  if (batch->func == SUB) return run_mode(SUB, batch->mode, &job, begin, end);
  if (batch->func == MULT) return run_mode(MULT, batch->mode, &job, begin, end);
  if (batch->func == SLOPE) return run_mode(SLOPE, batch->mode, &job, begin, end);
  return math_kernel_scalar(batch, begin, end);
}

#endif /* MATHTABLE_LOOP_H */
