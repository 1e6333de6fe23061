/* The host in which `mathtable verify` runs compiled code. It loads a library as loadTable does,
 * and calls each function through an entry, as native/toolchain/rows.h describes it. The file that
 * includes this defines `entry_of`.
 *
 * Its first argument is a file that says how to load the library, as src/addon/plan.ts writes it.
 * The second has a letter for each setting:
 *
 *   c  live on after a crash, and not only after what a sanitizer finds
 *   f  install the filter of syscall_filter.h
 *   g  save the counts of gcov after each request
 *   l  let ASan say in which line a crash is
 *   o  the code is an original, and not a port
 *   w  signed overflow wraps
 *   s  run the search that is linked into the library, which takes the arguments after the third
 *
 * The third lists the ids of the entries to call first, each with a comma after it.
 *
 * With no arguments, it exits with 0 if this system has the syscall filter.
 */
#define _GNU_SOURCE

#include <stdint.h>
#include <sys/time.h>

#include "../node/library.h"
#include "crash_recovery.h"
#include "exchange_file.h"
#include "line_counts.h"
#include "watch.h"

#ifdef _WIN32
#include <psapi.h>
#else
#include <sys/resource.h>
#ifdef __APPLE__
#define MAXRSS_SHIFT 20 /* it counts bytes, where other systems count kilobytes */
#else
#define MAXRSS_SHIFT 10
#endif
#endif

static mathtable_entry_fn *entry_of(int id);

/* A reply this often keeps slow code from being taken for hung. The sweep reads the clock less
 * often than after each call, since that costs more than most calls do. */
enum { REPLY_EVERY_MS = 20, MOST_SWEPT_ROWS_PER_CLOCK = 2048 };

static library_t library;
static const char *(*missing_at)(const void *address);
static const char *(*features)(void); /* if the library has search/features.h */
static bool outlives_crashes, is_original, wraps, has_asan;
static watch_t watch;

static mathtable_entry_fn *entry;
static mathtable_rows_t rows;
static mathtable_span_t spans[MATHTABLE_MOST_OPERANDS][MOST_ROWS];

static size_t bytes_in(int column, const mathtable_span_t *span) {
  const int element = request.element_bytes[column];
  return element == TEXT_ELEMENTS ? span->mathtable_length + 1
                                  : span->mathtable_length * (size_t)element;
}

static void record(outcome_t outcome, int mark, const char *text) {
  if (!recovery.is_inside) return; /* as in the search, which needs no outcomes */
  codes[rows.mathtable_row] = (unsigned char)outcome;
  marks[rows.mathtable_row] = mark;
  has_codes = true;
  if (!watch.is_sweep) add_detail(text);
}

static int place_of(const char *text) {
  unsigned hash = 0;
  while (*text) hash = hash * 31 + (unsigned char)*text++;
  return (int)hash;
}

static void abandon(outcome_t outcome, int place, const char *text) {
  if (!recovery.is_inside) return;
  record(outcome, place || outcome == REFUSAL ? place : place_of(text), text);
  leave_call();
}

static bool may_wrap(void) {
  if (wraps && recovery.is_inside) codes[rows.mathtable_row] = WRAPPED_RESULT, has_codes = true;
  return wraps;
}

static bool on_crash(outcome_t outcome, const char *what, const void *address) {
  const char *missing = missing_at ? missing_at(address) : NULL;
  if (missing) outcome = MISSING_SYMBOL, what = missing;
  if (missing || outlives_crashes) record(outcome, place_of(what), what);
  return missing || outlives_crashes;
}

/* ASan keeps globals and the stack much further than this from the arrays, which are on the heap.
 */
enum { NEAR_BYTES = 1 << 20 };

static bool is_beside_an_array(const void *address) {
  for (int k = 0; k < request.columns; k++) {
    if (!request.element_bytes[k]) continue;
    const mathtable_span_t *span = &spans[k][rows.mathtable_row];
    const uintptr_t from = (uintptr_t)span->mathtable_data - NEAR_BYTES;
    if ((uintptr_t)address - from < bytes_in(k, span) + 2 * NEAR_BYTES) return true;
  }
  return false;
}

static void bad_access(const char *reporter, void *address, size_t size) {
  if (outlives_crashes)
    abandon(is_beside_an_array(address) ? OVERRUN : BAD_ACCESS, 0, "made a bad memory access");
#ifndef _WIN32
  ((void (*)(void *, size_t))library_find(RTLD_DEFAULT, reporter))(address, size);
#else
  (void)reporter, (void)address, (void)size; /* MinGW has no ASan */
#endif
}

static int spread[MATHTABLE_MOST_OPERANDS][MOST_ROWS];
static bool has_arrays;

static void set_up_rows(void) {
  entry = entry_of(request.id);
  rows.mathtable_results = image + request.values_at;
  has_arrays = false;
  for (int k = 0; k < request.columns; k++) {
    const int *const cells = (int *)(void *)(image + request.columns_at[k]);
    rows.mathtable_columns[k] = request.encodings[k] == PROGRESSIONS ? spread[k] : cells;
    rows.mathtable_masks[k] = request.encodings[k] == SAME ? 0 : ~(size_t)0;
    if (request.encodings[k] == PROGRESSIONS) spread_progressions(cells, spread[k]);
    if (!request.element_bytes[k]) continue;
    has_arrays = true;
    rows.mathtable_columns[k] = spans[k];
    for (int at = 0; at < request.rows; at++)
      spans[k][at] = (mathtable_span_t){image + cells[2 * at], (size_t)cells[2 * at + 1]};
  }
}

static void call_entry(void) { entry(&rows); }

/* Makes one call, with each array in memory of exactly its size, so that ASan sees one element
 * more. */
static void answer_with_copies(size_t row) {
  char *places[MATHTABLE_MOST_OPERANDS], *blocks[MATHTABLE_MOST_OPERANDS];
  size_t sizes[MATHTABLE_MOST_OPERANDS];
  for (int k = 0; k < request.columns; k++) {
    mathtable_span_t *const span = &spans[k][row];
    if (!request.element_bytes[k]) continue;
    sizes[k] = bytes_in(k, span);
    /* malloc(0) gives one byte, so an empty array lies past that, where ASan forbids both sides. */
    const size_t before = sizes[k] ? 0 : 16;
    if (!(blocks[k] = malloc(sizes[k]))) _Exit(2);
    places[k] = span->mathtable_data;
    span->mathtable_data = memcpy(blocks[k] + before, places[k], sizes[k]);
  }
  rows.mathtable_row = row;
  rows.mathtable_end = row + 1;
  run_recoverable(call_entry);
  for (int k = 0; k < request.columns; k++) {
    if (!request.element_bytes[k]) continue;
    memcpy(places[k], spans[k][row].mathtable_data, sizes[k]);
    free(blocks[k]);
  }
}

static void answer_rows(size_t from, size_t to) {
  if (has_arrays && has_asan) {
    while (from < to) answer_with_copies(from++);
    return;
  }
  rows.mathtable_end = to;
  for (rows.mathtable_row = from; !run_recoverable(call_entry);) rows.mathtable_row++;
}

static long long now_ms(void) {
  struct timeval now;
  gettimeofday(&now, NULL);
  return now.tv_sec * 1000LL + now.tv_usec / 1000;
}

/* The most memory that the process has had, in megabytes. */
static long peak_megabytes(void) {
#ifdef _WIN32
  PROCESS_MEMORY_COUNTERS counters = {.cb = sizeof counters};
  K32GetProcessMemoryInfo(GetCurrentProcess(), &counters, sizeof counters);
  return (long)(counters.PeakWorkingSetSize >> 20);
#else
  struct rusage usage;
  getrusage(RUSAGE_SELF, &usage);
  return usage.ru_maxrss >> MAXRSS_SHIFT;
#endif
}

static long first_megabytes;

static stop_t stop_after(long long spent_ms, long long call_ms) {
  if (call_ms >= request.slow_ms) return SLOW_CALL;
  if (peak_megabytes() - first_megabytes > request.most_megabytes) return GROWN;
  return spent_ms >= request.most_ms ? TIME_IS_UP : NOT_STOPPED;
}

static void answer_request(void) {
  const int each_from = request.reply_each_from;
  long long now = now_ms(), replied_at = now, spent_ms = 0;
  watch.is_sweep = request.flags & SWEEP || features; /* the features are then the only details */
  const int most_rows = request.flags & SWEEP ? MOST_SWEPT_ROWS_PER_CLOCK : 1;
  set_up_rows();
  for (int done = 0, end, replied = 0, step = 1; done < request.rows; done = end) {
    const long long before = now;
    end = done >= each_from ? done + 1 : done + step < each_from ? done + step : each_from;
    answer_rows((size_t)done, (size_t)end);
    if (features) add_detail(features());
    const bool is_due = (now = now_ms()) - replied_at >= REPLY_EVERY_MS;
    const bool is_full = line_length > sizeof line - 2 * LONGEST_DETAIL;
    spent_ms += now - before;
    step = is_due ? 1 : step < most_rows ? 2 * step : step;
    if (!is_due && !is_full && end < each_from) continue;
    const stop_t stop = stop_after(spent_ms, now - before);
    if (stop) request.rows = end;
    if (line_counts && end == request.rows) save_line_counts();
    reply(replied, end, stop);
    replied = end;
    replied_at = now = now_ms();
  }
}

static void load(const char *plan_path) {
  FILE *file = fopen(plan_path, "rb");
  const size_t size = file && fseek(file, 0, SEEK_END) == 0 ? (size_t)ftell(file) : 0;
  char *plan = malloc(size + 1), why[LIBRARY_WHY_BYTES] = "cannot read the library's plan";
  if (size > 0 && plan && fseek(file, 0, SEEK_SET) == 0 && fread(plan, size, 1, file) == 1) {
    if (library_load(plan, &library, why))
      snprintf(why, sizeof why, "it does not export %s", next_string(plan));
  }
  if (library.entry == NULL) {
    fprintf(stderr, "%s\n", why);
    _Exit(2);
  }
  fclose(file);
  set_float_mode(library.mode);
}

/* ASan finds lines through other programs, which it must start while it still may: one for each
 * file that a stack can go through. */
static void start_symbolizers(void) {
#ifndef _WIN32
  typedef void symbolize_fn(library_fn *, const char *format, char *to, size_t size);
  symbolize_fn *symbolize = (symbolize_fn *)library_find(RTLD_DEFAULT, "__sanitizer_symbolize_pc");
  library_fn *const places[] = {library.entry, start_symbolizers, (library_fn *)getpid};
  for (int i = 0; symbolize && i < 3; i++) symbolize(places[i], "%l", (char[32]){0}, 32);
#endif
}

int main(int count, char **words) {
  if (count == 1) return !install_filter(false);
  const char *settings = words[2];
  const bool wants_filter = strchr(settings, 'f'), finds_lines = strchr(settings, 'l');
  if (strchr(settings, 'g')) start_saver();
  /* With `l`, the symbolizers must start first. That is safe, since the same constructors have
   * already run behind the syscall filter in an earlier process. */
  if (wants_filter && !finds_lines) install_filter(false);
  load(words[1]);
  if (wants_filter && finds_lines) start_symbolizers(), install_filter(true);
  open_descriptors();
  for (const char *ids = words[3]; strchr(ids, ','); ids = strchr(ids, ',') + 1)
    entry_of(atoi(ids))(&(mathtable_rows_t){.mathtable_end = 1});
#ifndef _WIN32
  has_asan = library_find(RTLD_DEFAULT, "__asan_init");
  /* A search that keeps growing cannot be restarted, so code that leaks gets no more than this. */
  if (strchr(settings, 's') && !has_asan)
    setrlimit(RLIMIT_DATA, &(struct rlimit){1 << 30, 1 << 30});
#endif
  search_fn *const search = (search_fn *)library_find(library.handle, "mathtable_search");
  if (strchr(settings, 's'))
    _Exit(search(&(services_t){entry_of, send_bytes}, count - 4, words + 4));

  outlives_crashes = strchr(settings, 'c');
  is_original = strchr(settings, 'o');
  wraps = strchr(settings, 'w');
  watch = (watch_t){
      .abandon = abandon, .bad_access = bad_access, .may_wrap = may_wrap, .exit = leave_exiting};
  attach_fn *attach = (attach_fn *)library_find(library.handle, "mathtable_attach");
  if (attach) attach(&watch);
  missing_at = (const char *(*)(const void *))library_find(library.handle, "mathtable_missing_at");
  features = (const char *(*)(void))library_find(library.handle, "mathtable_features");
  if (features) features();
  line_counts = (void (*)(int))library_find(library.handle, "mathtable_line_counts");
  if (line_counts) line_counts(0); /* what the inits ran is no compared call's doing */
  start_recovery(on_crash, outlives_crashes || missing_at);

  first_megabytes = peak_megabytes();
  send_bytes("[]\n", 3);
  while (read_request()) answer_request();
  _Exit(0); /* their code may have left threads running */
}
