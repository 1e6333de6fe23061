/* The host in which `mathtable verify` runs compiled code. It loads a library as loadTable does.
 *
 * Its first argument is a file with the library's plan. The second has a letter for each setting:
 *
 *   c  live on after a crash, and not only after what a sanitizer finds
 *   o  it is an original, so a result that was never written is undefined
 *   w  signed overflow wraps
 *   s  the library's entry is the search, which takes the remaining arguments
 */
#define _GNU_SOURCE

#include <sys/time.h>

#include "../batch/batch.h"
#include "../node/library.h"
#include "guard.h"
#include "sheet.h"
#include "watch.h"

/* What *res and the unused operands hold, so that reading them goes wrong the same way each time.
 */
enum { UNWRITTEN = 1589100517 };

/* Slow code must be seen to answer, but reading the clock costs more than most calls. */
enum { REPLY_EVERY_MS = 20, MOST_ROWS_PER_CLOCK = 256 };

static mathcall_fn *their_call;
static const char *(*missing_at)(const void *address);
static bool outlives_crashes, is_original;
static watch_t watch;

/* On the heap, where ASan sees an access past their ends. */
static matharg_t *arg;
static int *res;

static request_t request;
static volatile int row; /* the one that is running */
static int end;          /* where answer_rows stops */

static void record(outcome_t outcome, int value, const char *text) {
  codes[row] = (unsigned char)outcome;
  columns[VALUES][row] = value;
  if (!watch.is_brief) add_detail(text);
}

static int place_of(const char *text) {
  unsigned hash = 0;
  while (*text) hash = hash * 31 + (unsigned char)*text++;
  return (int)hash;
}

static void abandon(outcome_t outcome, int place, const char *text) {
  if (!guard.is_inside) return;
  record(outcome, place ? place : place_of(text), text);
  leave_guarded();
}

static bool on_crash(const char *what, const void *address) {
  static char text[512];
  const char *missing = missing_at ? missing_at(address) : NULL;
  if (missing) snprintf(text, sizeof text, "reached %s, which none of the files defines", missing);
  if (!missing && !outlives_crashes) return false;
  record(missing ? UNDEFINED : CRASH, place_of(missing ? text : what), missing ? text : what);
  return true;
}

static void bad_access(const char *reporter, void *address, size_t size) {
  if (outlives_crashes) abandon(SANITIZER_REPORT, 0, "made a bad memory access");
#ifndef _WIN32
  ((void (*)(void *, size_t))library_find(RTLD_DEFAULT, reporter))(address, size);
#else
  (void)reporter, (void)address, (void)size; /* MinGW has no ASan */
#endif
}

/* For anything but a plain result. */
static void finish_row(int id, int status) {
  if (status != 0) {
    record(*res == UNWRITTEN ? REFUSAL_UNWRITTEN : REFUSAL_WRITTEN, status, "");
  } else if (is_original) {
    *res = ~UNWRITTEN; /* the result may just happen to be what was there */
    their_call(id, arg, res);
    if (*res != UNWRITTEN) abandon(UNDEFINED, 0, "reported success without writing *res");
  }
}

static inline void answer(int at, int id, int argc, int nulls) {
  *arg =
      (matharg_t){argc, {.arg4 = {columns[0][at], columns[1][at], columns[2][at], columns[3][at]}}};
  *res = UNWRITTEN;
  row = at;
  watch.wrapped = false;
  const int status = their_call(id, nulls & NULL_ARG ? NULL : arg, nulls & NULL_RES ? NULL : res);
  columns[VALUES][at] = *res;
  codes[at] = watch.wrapped ? WRAPPED_RESULT : RESULT;
  if (status != 0 || (*res == UNWRITTEN && !nulls)) finish_row(id, status);
}

static void answer_rows(void) {
  const int id = request.id, argc = request.argc, last = end;
  if (!(request.flags & MIXED)) {
    for (int at = row; at < last; at++) answer(at, id, argc, 0);
    return;
  }
  for (int at = row; at < last; at++) {
    guard.mode = float_mode(); /* the call before may have set it for good */
    answer(at, columns[IDS][at], columns[ARGCS][at], columns[NULLS][at]);
  }
}

static long long now_ms(void) {
  struct timeval now;
  gettimeofday(&now, NULL);
  return now.tv_sec * 1000LL + now.tv_usec / 1000;
}

static void answer_request(void) {
  const int careful = request.flags & CAREFUL ? request.first_careful_row : request.rows;
  long long replied_at = now_ms();
  watch.is_brief = request.flags & BRIEF;
  for (int done = 0, replied = 0, step = 1; done < request.rows; done = end) {
    end = done >= careful ? done + 1 : done + step < careful ? done + step : careful;
    for (row = done; !guarded(answer_rows);) row++;
    const bool is_due = now_ms() - replied_at >= REPLY_EVERY_MS;
    const bool is_full = details_length > sizeof details - MOST_ROWS_PER_CLOCK * LONGEST_DETAIL;
    step = is_due ? 1 : step < MOST_ROWS_PER_CLOCK ? 2 * step : step;
    if (!is_due && !is_full && end < careful) continue;
    reply(replied, end);
    replied = end;
    replied_at = now_ms();
  }
}

static library_t load(const char *plan_path) {
  FILE *file = fopen(plan_path, "rb");
  const size_t size = file && fseek(file, 0, SEEK_END) == 0 ? (size_t)ftell(file) : 0;
  char *plan = malloc(size + 1), why[LIBRARY_WHY_BYTES] = "cannot read the library's plan";
  library_t library = {0};
  if (size > 0 && plan && fseek(file, 0, SEEK_SET) == 0 && fread(plan, size, 1, file) == 1) {
    if (library_load(plan, &library, why)) strcpy(why, "it does not export math_call");
  }
  if (library.entry == NULL) {
    fprintf(stderr, "%s\n", why);
    _Exit(2);
  }
  fclose(file);
  set_float_mode(library.mode);
  return library;
}

int main(int count, char **words) {
  const library_t library = load(words[1]);
  const char *settings = words[2];
  if (strchr(settings, 's')) return ((int (*)(int, char **))library.entry)(count - 3, words + 3);

  if (!(arg = malloc(sizeof *arg)) || !(res = malloc(sizeof *res))) return 2;
  their_call = (mathcall_fn *)library.entry;
  outlives_crashes = strchr(settings, 'c');
  is_original = strchr(settings, 'o');
  watch = (watch_t){.abandon = abandon, .bad_access = bad_access, .wraps = strchr(settings, 'w')};
  attach_fn *attach = (attach_fn *)library_find(library.handle, "mathtable_attach");
  if (attach) attach(&watch);
  missing_at = (const char *(*)(const void *))library_find(library.handle, "mathtable_missing_at");
  start_guard(on_crash, outlives_crashes || missing_at);

  open_sheet();
  for (int filled_from = 4; read_request(&request); answer_request()) {
    const int width = request.flags & MIXED ? 4 : request.width;
    for (int k = width; k < filled_from; k++) {
      for (int at = 0; at < MOST_ROWS; at++) columns[k][at] = UNWRITTEN + k;
    }
    filled_from = width;
  }
  _Exit(0); /* their code may have left threads running */
}
