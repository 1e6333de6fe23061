// A lock between threads. std::mutex would need a C++ library, which the addon does not link.
#ifndef MATHTABLE_LOCK_H
#define MATHTABLE_LOCK_H

#ifdef _WIN32

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

struct Lock {
  SRWLOCK lock = SRWLOCK_INIT;
  void Take() { AcquireSRWLockExclusive(&lock); }
  void Release() { ReleaseSRWLockExclusive(&lock); }
};

#else

#include <pthread.h>

struct Lock {
  pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
  void Take() { pthread_mutex_lock(&lock); }
  void Release() { pthread_mutex_unlock(&lock); }
};

#endif

#endif  // MATHTABLE_LOCK_H
