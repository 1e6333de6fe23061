/* Shares a batch out among threads, all of which have ended when it returns. */
#include "batch.h"

#include <string.h>

#include "kernels.h"
#include "thread.h"

enum { MAX_THREADS = 32, CHUNKS_PER_THREAD = 16 };

/* Threads take chunks as they go, so one that starts late, or not at all, holds nobody up. */
typedef struct {
  const mathbatch_t *batch;
  mathkernel_fn *kernel;
  size_t chunk_rows;
  long next_chunk;
} queue_t;

typedef struct {
  queue_t *queue;
  mathfailure_t first;
  thread_t thread;
} worker_t;

static mathfailure_t earlier(mathfailure_t a, mathfailure_t b) {
  return a.status == MATH_OK || (b.status != MATH_OK && b.row < a.row) ? b : a;
}

static THREAD_MAIN(work, argument) {
  worker_t *worker = argument;
  queue_t *queue = worker->queue;
  const size_t rows = queue->batch->rows;
  for (;;) {
    const size_t begin = (size_t)take_number(&queue->next_chunk) * queue->chunk_rows;
    if (begin >= rows) return 0;
    const size_t end = rows - begin > queue->chunk_rows ? begin + queue->chunk_rows : rows;
    worker->first = earlier(worker->first, queue->kernel(queue->batch, begin, end));
  }
}

static mathfailure_t run_threads(const mathbatch_t *batch, mathkernel_fn *kernel, size_t count) {
  queue_t queue = {batch, kernel, batch->rows / (count * CHUNKS_PER_THREAD) + 1, 0};
  worker_t workers[MAX_THREADS];
  for (size_t i = 0; i < count; i++) workers[i] = (worker_t){.queue = &queue};

  size_t running = 1; /* this thread is the first worker */
  while (running < count && thread_start(&workers[running].thread, work, &workers[running])) {
    running++;
  }
  work(&workers[0]);
  mathfailure_t first = workers[0].first;
  for (size_t i = 1; i < running; i++) {
    thread_join(workers[i].thread);
    first = earlier(first, workers[i].first);
  }
  return first;
}

mathfailure_t math_batch(const mathbatch_t *batch, const mathkernel_t *kernel, int threads) {
  if (batch->rows == 0) return (mathfailure_t){0, MATH_OK};
  /* A loaded table judges the id and argc itself, row by row. */
  const int status = batch->table ? MATH_OK : math_check((mathfunctype_t)batch->func, batch->argc);
  if (status != MATH_OK) {
    if (batch->status) memset(batch->status, status, batch->rows);
    return (mathfailure_t){0, status};
  }
  return math_share_rows(batch, batch->table ? math_kernel_scalar : kernel->run, threads);
}

mathfailure_t math_share_rows(const mathbatch_t *batch, mathkernel_fn *run, int threads) {
  if (threads <= 1) return run(batch, 0, batch->rows);
  return run_threads(batch, run, threads < MAX_THREADS ? (size_t)threads : MAX_THREADS);
}
