/* Calls math_call and lives on if it crashes. A new process for each crash would be far too slow
 * for C in which half of all calls trap. */
#ifndef MATHTABLE_GUARD_H
#define MATHTABLE_GUARD_H

#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#include "../mathtable.h"

/* Why the last call did not return, or NULL if it did; and for a trap, which one it was. */
static const char *volatile stumble;
static volatile long stumble_place;
static volatile bool in_call;

static void stumble_at(const char *what, const void *trap) {
  stumble = what;
  stumble_place = trap ? (long)((uintptr_t)trap % 4096) : 0; /* the same wherever it was loaded */
}

#ifdef _WIN32

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

static CONTEXT before_call;
#define MARK_WAY_OUT() RtlCaptureContext(&before_call)

static void leave_call(const char *why) {
  stumble_at(why, NULL);
  RaiseException(EXCEPTION_ILLEGAL_INSTRUCTION, 0, 0, NULL);
}

static LONG CALLBACK on_exception(EXCEPTION_POINTERS *info) {
  const bool is_fatal = info->ExceptionRecord->ExceptionCode >> 28 == 0xc;
  if (!in_call || !is_fatal) return EXCEPTION_CONTINUE_SEARCH;
  if (!stumble) stumble_at("raised an exception", info->ExceptionRecord->ExceptionAddress);
  *info->ContextRecord = before_call;
  return EXCEPTION_CONTINUE_EXECUTION;
}

static void start_guard(void) { AddVectoredExceptionHandler(1, on_exception); }

#else

#include <setjmp.h>

static sigjmp_buf before_call;
#define MARK_WAY_OUT() (void)sigsetjmp(before_call, 0)

static void leave_call(const char *why) {
  stumble_at(why, NULL);
  siglongjmp(before_call, 1);
}

static void on_signal(int number, siginfo_t *info, void *context) {
  (void)context;
  if (!in_call) _Exit(128 + number);
  if (number == SIGFPE) leave_call("killed by SIGFPE");
  if (number == SIGABRT) leave_call("killed by SIGABRT");
  if (number == SIGSEGV || number == SIGBUS) leave_call("killed by a bad memory access");
  stumble_at("stopped by a trap", info->si_addr);
  siglongjmp(before_call, 1);
}

/* Old C often gives up by exiting. */
void exit(int code) {
  if (in_call) leave_call("called exit");
  fflush(NULL);
  _Exit(code);
}

static void start_guard(void) {
  static char spare[1 << 17]; /* for when the stack itself has overflowed */
  sigaltstack(&(stack_t){.ss_sp = spare, .ss_size = sizeof spare}, NULL);
  const int numbers[] = {SIGSEGV, SIGBUS, SIGILL, SIGTRAP, SIGFPE, SIGABRT};
  for (int i = 0; i < 6; i++) {
    struct sigaction action = {.sa_flags = SA_SIGINFO | SA_NODEFER | (i < 2 ? SA_ONSTACK : 0)};
    action.sa_sigaction = on_signal;
    sigaction(numbers[i], &action, NULL);
  }
}

#endif

/* The status means nothing if `stumble` is set. */
static int guarded_call(int func, const matharg_t *arg, int *res) {
  volatile int status = 0;
  stumble = NULL;
  MARK_WAY_OUT();
  in_call = !stumble;
  if (in_call) status = math_call((mathfunctype_t)func, arg, res);
  in_call = false;
  return status;
}

#endif /* MATHTABLE_GUARD_H */
