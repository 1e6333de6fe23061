/* Runs other people's code, and lives on if it crashes. A new process for each crash would be far
 * too slow for C in which half of all calls do. A program includes this in one file only. */
#ifndef MATHTABLE_GUARD_H
#define MATHTABLE_GUARD_H

#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

#include "../node/float_mode.h"

static struct {
  volatile bool is_inside;
  float_mode_t mode; /* what a crash puts back, since a signal resets it */
  /* Hears of each crash, with the address of a bad access. Returns whether to live on. */
  bool (*on_crash)(const char *what, const void *address);
} guard;

#ifdef _WIN32

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

static CONTEXT way_out;
#define MARK_WAY_OUT() RtlCaptureContext(&way_out)

enum { LEAVING = 0x6d617468 }; /* an exception code of our own */

static void leave_guarded(void) { RaiseException(LEAVING, 0, 0, NULL); }

static LONG CALLBACK on_exception(EXCEPTION_POINTERS *info) {
  const EXCEPTION_RECORD *record = info->ExceptionRecord;
  const bool is_fatal = record->ExceptionCode >> 28 == 0xc;
  const void *address = (const void *)record->ExceptionInformation[1];
  if (record->ExceptionCode != LEAVING &&
      !(guard.is_inside && is_fatal && guard.on_crash("raised an exception", address))) {
    return EXCEPTION_CONTINUE_SEARCH;
  }
  *info->ContextRecord = way_out;
  return EXCEPTION_CONTINUE_EXECUTION;
}

static void start_guard(bool (*on_crash)(const char *, const void *), bool catches_signals) {
  (void)catches_signals; /* leaving needs the handler too */
  guard.on_crash = on_crash;
  AddVectoredExceptionHandler(1, on_exception);
}

#else

#include <setjmp.h>

static sigjmp_buf way_out;
#define MARK_WAY_OUT() (void)sigsetjmp(way_out, 0)

static void leave_guarded(void) { siglongjmp(way_out, 1); }

static struct {
  int number;
  const char *what;
  struct sigaction before;
} signals[] = {
    {.number = SIGSEGV, .what = "killed by SIGSEGV"},
    {.number = SIGBUS, .what = "killed by SIGBUS"},
    {.number = SIGILL, .what = "killed by SIGILL"},
    {.number = SIGTRAP, .what = "killed by SIGTRAP"},
    {.number = SIGFPE, .what = "killed by SIGFPE"},
    {.number = SIGABRT, .what = "killed by SIGABRT"},
    {.number = SIGSYS,
     .what = "was stopped before it could write to a file or a descriptor, start a process or use "
             "the network"},
};

static void on_signal(int number, siginfo_t *info, void *context) {
  (void)context;
  int i = 0;
  while (signals[i].number != number) i++;
  if (guard.is_inside && guard.on_crash(signals[i].what, info->si_addr)) leave_guarded();
  sigaction(number, &signals[i].before, NULL); /* the fault happens again, and goes to that */
}

/* Old C often gives up by exiting. */
void exit(int code) {
  if (guard.is_inside && guard.on_crash("called exit", NULL)) leave_guarded();
  fflush(NULL);
  _Exit(code);
}

static void start_guard(bool (*on_crash)(const char *, const void *), bool catches_signals) {
  static char spare[1 << 17]; /* for when the stack itself has overflowed */
  guard.on_crash = on_crash;
  if (!catches_signals) return;
  sigaltstack(&(stack_t){.ss_sp = spare, .ss_size = sizeof spare}, NULL);
  for (size_t i = 0; i < sizeof signals / sizeof *signals; i++) {
    const bool is_access = signals[i].number == SIGSEGV || signals[i].number == SIGBUS;
    struct sigaction action = {.sa_flags = SA_SIGINFO | SA_NODEFER | (is_access ? SA_ONSTACK : 0)};
    action.sa_sigaction = on_signal;
    sigaction(signals[i].number, &action, &signals[i].before);
  }
}

#endif

/* Returns false if `work` crashed, or called leave_guarded. */
static bool guarded(void (*work)(void)) {
  volatile bool has_begun = false;
  guard.mode = float_mode();
  MARK_WAY_OUT();
  if (has_begun) {
    guard.is_inside = false;
    set_float_mode(guard.mode);
    return false;
  }
  guard.is_inside = has_begun = true;
  work();
  guard.is_inside = false;
  return true;
}

#endif /* MATHTABLE_GUARD_H */
