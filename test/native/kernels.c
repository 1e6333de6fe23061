/* Every kernel against math_call_mode. Arrays have their exact size, so ASan sees any overrun. */
#include <limits.h>

#include "batch/batch.h"
#include "check.h"

enum { UNTOUCHED = 77 };

#ifdef pthread_create /* the build has renamed it, to see what happens when no thread can start */
#include <pthread.h>
int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *),
                   void *argument) {
  (void)thread, (void)attributes, (void)run, (void)argument;
  return 1;
}
#endif

static int operand(void) {
  static const int edges[] = {0, 1, -1, 2, -2, 46341, -65536, INT_MAX - 1, INT_MAX, INT_MIN};
  static unsigned long long state = 1;
  state = state * 6364136223846793005u + 1442695040888963407u;
  const long long bits = (long long)(state >> 32) + INT_MIN;
  return state >> 20 & 1 ? edges[(state >> 32) % 10] : (int)(bits / (1LL << (state >> 24 & 31)));
}

static void check_batch(const mathkernel_t *kernel, int func, int mode, size_t rows, int threads) {
  static unsigned variant;
  variant++;
  mathbatch_t batch = {.func = func, .mode = mode, .argc = func == SLOPE ? 4 : 2, .rows = rows};
  int *columns[MATH_MAX_ARGC] = {0};
  for (int k = 0; k < batch.argc; k++) {
    batch.scalars[k] = operand();
    if (variant % 7 == (unsigned)k) continue;
    batch.columns[k] = columns[k] = malloc(rows * sizeof(int));
    for (size_t row = 0; row < rows; row++) columns[k][row] = operand();
  }
  batch.out = malloc(rows * sizeof(int));
  batch.status = variant % 5 ? malloc(rows) : NULL;
  for (size_t row = 0; row < rows; row++) batch.out[row] = UNTOUCHED;

  const mathfailure_t first = math_batch(&batch, kernel, threads);

  int any_failed = 0;
  for (size_t row = 0; row < rows; row++) {
    matharg_t arg = {.argc = batch.argc};
    for (int k = 0; k < arg.argc; k++) {
      arg.arg.arg4[k] = columns[k] ? columns[k][row] : batch.scalars[k];
    }
    int result = UNTOUCHED;
    const int status = math_call_mode((mathfunctype_t)func, &arg, &result, (mathmode_t)mode);
    CHECK(batch.out[row] == result);
    CHECK(!batch.status || batch.status[row] == status);
    if (status != MATH_OK && !any_failed++) CHECK(first.row == row && first.status == status);
  }
  CHECK(any_failed || first.status == MATH_OK);
  for (int k = 0; k < batch.argc; k++) free(columns[k]);
  free(batch.out);
  free(batch.status);
}

int main(void) {
  for (int index = 0; index < math_kernel_count(); index++) {
    const mathkernel_t *kernel = &math_kernels[index];
    for (int func = 0; func <= MAX_FUNC_ID; func++) {
      for (int mode = MATH_WRAP; mode <= MATH_SATURATE; mode++) {
        for (size_t rows = 0; rows < 300; rows++) check_batch(kernel, func, mode, rows, 1);
        check_batch(kernel, func, mode, 5, 8);
        for (int threads = 1; threads < 50; threads *= 3) {
          check_batch(kernel, func, mode, 10007, threads);
        }
      }
    }
    check_batch(kernel, ADD, MATH_ERROR, (1 << 21) + 3, 2); /* large enough to stream */
    printf("%s ", kernel->name);
  }
  puts("ok");
  return 0;
}
