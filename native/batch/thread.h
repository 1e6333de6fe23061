/* Threads and an atomic counter. C11's own are missing on macOS, and in older MSVC and glibc. */
#ifndef MATHTABLE_THREAD_H
#define MATHTABLE_THREAD_H

#include <stdbool.h>

#ifdef _WIN32

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

typedef HANDLE thread_t;
#define THREAD_MAIN(name, argument) DWORD WINAPI name(void *argument)

static bool thread_start(thread_t *thread, LPTHREAD_START_ROUTINE run, void *argument) {
  *thread = CreateThread(NULL, 0, run, argument, 0, NULL);
  return *thread != NULL;
}

static void thread_join(thread_t thread) {
  WaitForSingleObject(thread, INFINITE);
  CloseHandle(thread);
}

static long take_number(long *next) { return InterlockedIncrement(next) - 1; }

#else

#include <pthread.h>

/* glibc 2.34 gave these two a new version. Asking for the first lets a prebuilt binary load on
 * older systems. */
#if defined(FIRST_GLIBC) && defined(__GLIBC__)
__asm__(".symver pthread_create,pthread_create@" FIRST_GLIBC);
__asm__(".symver pthread_join,pthread_join@" FIRST_GLIBC);
#endif

typedef pthread_t thread_t;
#define THREAD_MAIN(name, argument) void *name(void *argument)

static bool thread_start(thread_t *thread, void *(*run)(void *), void *argument) {
  return pthread_create(thread, NULL, run, argument) == 0;
}

static void thread_join(thread_t thread) { pthread_join(thread, NULL); }

static long take_number(long *next) { return __atomic_fetch_add(next, 1, __ATOMIC_RELAXED); }

#endif

#endif /* MATHTABLE_THREAD_H */
