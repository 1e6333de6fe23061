/* Shares a batch out among threads, all of which have ended when it returns. */
#include "batch.h"

#include <string.h>

#include "thread.h"

enum { MAX_THREADS = 32 };

typedef struct {
  const mathbatch_t *batch;
  mathkernel_fn *kernel;
  size_t begin, end;
  mathfailure_t first;
  thread_t thread;
  bool started;
} share_t;

static THREAD_MAIN(run_share, argument) {
  share_t *share = argument;
  share->first = share->kernel(share->batch, share->begin, share->end);
  return 0;
}

static mathfailure_t run_shares(const mathbatch_t *batch, mathkernel_fn *kernel, size_t count) {
  share_t shares[MAX_THREADS];
  const size_t rows_each = batch->rows / count;
  for (size_t i = 0; i < count; i++) {
    const size_t end = i + 1 == count ? batch->rows : (i + 1) * rows_each;
    shares[i] = (share_t){.batch = batch, .kernel = kernel, .begin = i * rows_each, .end = end};
    shares[i].started = i > 0 && thread_start(&shares[i].thread, run_share, &shares[i]);
  }
  /* This thread takes the first share, and any whose thread could not start. */
  for (size_t i = 0; i < count; i++) {
    if (!shares[i].started) run_share(&shares[i]);
  }
  mathfailure_t first = {0, MATH_OK};
  for (size_t i = 0; i < count; i++) {
    if (shares[i].started) thread_join(shares[i].thread);
    if (first.status == MATH_OK) first = shares[i].first;
  }
  return first;
}

mathfailure_t math_batch(const mathbatch_t *batch, const mathkernel_t *kernel, int threads) {
  if (batch->rows == 0) return (mathfailure_t){0, MATH_OK};
  const int status = math_check((mathfunctype_t)batch->func, batch->argc);
  if (status != MATH_OK) {
    if (batch->status) memset(batch->status, status, batch->rows);
    return (mathfailure_t){0, status};
  }
  if (threads <= 1) return kernel->run(batch, 0, batch->rows);
  return run_shares(batch, kernel->run, threads < MAX_THREADS ? (size_t)threads : MAX_THREADS);
}
