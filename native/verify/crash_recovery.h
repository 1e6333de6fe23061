/* Runs other people's code, and lives on if it crashes. A new process for each crash would be far
 * too slow for C in which half of all calls do. A program includes this in one file only. */
#ifndef MATHTABLE_CRASH_RECOVERY_H
#define MATHTABLE_CRASH_RECOVERY_H

#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

#include "../node/float_mode.h"
#include "protocol.h"

/* Hears of each crash, with the address of a bad access. Returns whether to live on. */
typedef bool crash_fn(outcome_t outcome, const char *what, const void *address);

static struct {
  volatile bool is_inside;
  float_mode_t mode; /* what a crash puts back, since a signal resets it */
  crash_fn *on_crash;
} recovery;

#ifdef _WIN32

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

static CONTEXT way_out;
#define MARK_WAY_OUT() RtlCaptureContext(&way_out)

enum { LEAVING = 0x6d617468 }; /* an exception code of our own */

static void leave_call(void) { RaiseException(LEAVING, 0, 0, NULL); }

static void leave_exiting(void) {}

static LONG CALLBACK on_exception(EXCEPTION_POINTERS *info) {
  const EXCEPTION_RECORD *record = info->ExceptionRecord;
  const bool is_fatal = record->ExceptionCode >> 28 == 0xc;
  const void *address = (const void *)record->ExceptionInformation[1];
  if (record->ExceptionCode != LEAVING &&
      !(recovery.is_inside && is_fatal &&
        recovery.on_crash(BAD_ADDRESS, "raised an exception", address))) {
    return EXCEPTION_CONTINUE_SEARCH;
  }
  *info->ContextRecord = way_out;
  return EXCEPTION_CONTINUE_EXECUTION;
}

static void start_recovery(crash_fn *on_crash, bool catches_signals) {
  (void)catches_signals; /* leaving needs the handler too */
  recovery.on_crash = on_crash;
  AddVectoredExceptionHandler(1, on_exception);
}

#else

#include <setjmp.h>

static sigjmp_buf way_out;
#define MARK_WAY_OUT() (void)sigsetjmp(way_out, 0)

static void leave_call(void) { siglongjmp(way_out, 1); }

static sigset_t first_mask;

/* The code may have blocked signals, as Apple's `abort` does, and the next crash must be caught
 * too. */
static void leave_crashed(void) {
  sigprocmask(SIG_SETMASK, &first_mask, NULL);
  leave_call();
}

static struct {
  int number;
  outcome_t outcome;
  const char *what;
  struct sigaction before;
} signals[] = {
    {.number = SIGSEGV, BAD_ADDRESS, "killed by SIGSEGV"},
    {.number = SIGBUS, BAD_ADDRESS, "killed by SIGBUS"},
    {.number = SIGILL, BAD_ADDRESS, "killed by SIGILL"},
    {.number = SIGTRAP, QUIT, "killed by SIGTRAP"},
    {.number = SIGFPE, ARITHMETIC_TRAP, "killed by SIGFPE"},
    {.number = SIGABRT, QUIT, "killed by SIGABRT"},
    {.number = SIGSYS, STOPPED, "killed by SIGSYS"},
};

static void on_signal(int number, siginfo_t *info, void *context) {
  (void)context;
  int i = 0;
  while (signals[i].number != number) i++;
  if (recovery.is_inside && recovery.on_crash(signals[i].outcome, signals[i].what, info->si_addr))
    leave_crashed();
  sigaction(number, &signals[i].before, NULL); /* the fault happens again, and goes to that */
}

/* Old C often gives up by exiting. */
static void leave_exiting(void) {
  if (recovery.is_inside && recovery.on_crash(QUIT, "called exit", NULL)) leave_crashed();
}

/* For a library that came compiled. Those that are linked here have the `exit` in checks.c. */
void exit(int code) {
  leave_exiting();
  fflush(NULL);
  _Exit(code);
}

static void start_recovery(crash_fn *on_crash, bool catches_signals) {
  static char spare[1 << 17]; /* for when the stack itself has overflowed */
  recovery.on_crash = on_crash;
  sigprocmask(SIG_SETMASK, NULL, &first_mask);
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

/* Returns false if `work` crashed, or called leave_call. */
static bool run_recoverable(void (*work)(void)) {
  volatile bool has_begun = false;
  recovery.mode = float_mode();
  MARK_WAY_OUT();
  if (has_begun) {
    recovery.is_inside = false;
    set_float_mode(recovery.mode);
    return false;
  }
  recovery.is_inside = has_begun = true;
  work();
  recovery.is_inside = false;
  return true;
}

#endif /* MATHTABLE_CRASH_RECOVERY_H */
