/* Saves the counts of a library that is built with --coverage. The syscall filter would stop that,
 * but it holds only for the thread that installs it, so another thread does the writing. */
#ifndef MATHTABLE_LINE_COUNTS_H
#define MATHTABLE_LINE_COUNTS_H

static void (*line_counts)(int keeps);

#ifdef __linux__

#include <pthread.h>
#include <semaphore.h>

static sem_t save_wanted, save_done;

static void *save_when_wanted(void *unused) {
  while (sem_wait(&save_wanted) == 0) line_counts(1), sem_post(&save_done);
  return unused;
}

static void start_saver(void) {
  sem_init(&save_wanted, 0, 0), sem_init(&save_done, 0, 0);
  pthread_create(&(pthread_t){0}, NULL, save_when_wanted, NULL);
}

static void save_line_counts(void) { sem_post(&save_wanted), sem_wait(&save_done); }

#else

static void start_saver(void) {}
static void save_line_counts(void) { line_counts(1); }

#endif

#endif /* MATHTABLE_LINE_COUNTS_H */
