/* What the harness shares with checks.c, which is linked into the library that it runs. */
#ifndef MATHTABLE_WATCH_H
#define MATHTABLE_WATCH_H

#include <stdbool.h>
#include <stddef.h>

#include "protocol.h"

typedef struct {
  /* Ends the call that is running, if one is. `place` tells one fault from another, or is 0. */
  void (*abandon)(outcome_t outcome, int place, const char *text);
  /* Takes the name and arguments of the ASan function that would have reported a bad access. */
  void (*bad_access)(const char *reporter, void *address, size_t size);
  /* Hears of each signed overflow. Returns whether the call may go on. */
  bool (*may_wrap)(void);
  /* Hears of a call of `exit`. Returns only if the process is to end. */
  void (*exit)(void);
  bool is_sweep; /* whether nobody will read `text` */
} watch_t;

typedef void attach_fn(watch_t *watch);

/* Ends the call that is running, with this outcome. */
void mathtable_abandon(outcome_t outcome, const char *text);

/* What the search needs of the harness. */
typedef struct {
  mathtable_entry_fn *(*entry_of)(int id);
  void (*send)(const void *bytes, size_t size);
} services_t;

typedef int search_fn(const services_t *services, int count, char **words);

#endif /* MATHTABLE_WATCH_H */
