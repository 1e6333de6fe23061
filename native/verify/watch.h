/* What the harness shares with checks.c, which is linked into the library that it runs. */
#ifndef MATHTABLE_WATCH_H
#define MATHTABLE_WATCH_H

#include <stdbool.h>
#include <stddef.h>

/* The first of the codes in src/verify/implementations/outcomes.ts. */
typedef enum {
  RESULT,
  WRAPPED_RESULT,
  REFUSAL,
  REFUSAL_UNWRITTEN,
  REFUSAL_WRITTEN,
  MISFIT,
  CRASH,
  SANITIZER_REPORT,
  UNDEFINED
} outcome_t;

typedef struct {
  /* Ends the call that is running, if one is. `place` tells one fault from another, or is 0. */
  void (*abandon)(outcome_t outcome, int place, const char *text);
  /* Takes the name and arguments of the ASan function that would have reported a bad access. */
  void (*bad_access)(const char *reporter, void *address, size_t size);
  bool wraps;    /* whether signed overflow goes on, and only sets `wrapped` */
  bool is_brief; /* whether nobody will read `text` */
  bool wrapped;
} watch_t;

typedef void attach_fn(watch_t *watch);

#endif /* MATHTABLE_WATCH_H */
