/* The host in which `mathtable verify` runs compiled code. src/verify/candidates/hosts/protocol.ts
 * describes what it reads and writes. With ORIGINAL defined, it also outlives a call that crashes.
 */
#define _XOPEN_SOURCE 700

#include <stdio.h>
#include <string.h>
#include <sys/time.h>
#include <unistd.h>

#include "../mathtable.h"

typedef struct {
  int func;
  matharg_t arg;
  int nulls;
  int unwritten; /* what *res holds before the call */
} request_t;

enum { NULL_ARG = 1, NULL_RES = 2, REQUESTS_AT_ONCE = 2048, LONGEST_OUTCOME = 128, FLUSH_MS = 20 };

/* A new process is often looking for the call that crashes, so it holds back no reply. */
enum { CAREFUL_CALLS = 4096 };

#ifdef _WIN32
#define NULL_DEVICE "NUL"
#else
#define NULL_DEVICE "/dev/null"
#endif

static FILE *replies;

#ifdef ORIGINAL
#include "guard.h"

#ifdef ASAN
/* ASan calls this as it reports, and then goes on. After a bad write nothing can be trusted. */
int __asan_get_report_access_type(void);
void __asan_on_error(void) {
  stumble_at("made a bad memory access", NULL);
  if (__asan_get_report_access_type()) _Exit(1);
}
#endif

static int call(int func, const matharg_t *arg, int *res) {
  const int before = res ? *res : 0;
  int status = guarded_call(func, arg, res);
  if (stumble || status != 0 || !res || *res != before) return status;
  *res = ~before; /* the result may just happen to be what was there */
  status = guarded_call(func, arg, res);
  if (!stumble && *res != before) stumble_at("reported success without writing *res", NULL);
  return status;
}
#else
static const char *const stumble = NULL;
static const long stumble_place = 0;

static int call(int func, const matharg_t *arg, int *res) {
  return math_call((mathfunctype_t)func, arg, res);
}
#endif

/* Returns the length of the outcome that it writes to `to`. */
static int answer(const request_t *request, char *to) {
  const matharg_t arg = request->arg; /* on its own, so that ASan sees a read past its end */
  int res = request->unwritten;
  const int status = call(request->func, request->nulls & NULL_ARG ? NULL : &arg,
                          request->nulls & NULL_RES ? NULL : &res);
  if (stumble) {
    return snprintf(to, LONGEST_OUTCOME, "{\"kind\":\"undefined\",\"detail\":\"%s\",\"place\":%ld}",
                    stumble, stumble_place);
  }
  if (status == 0) return snprintf(to, LONGEST_OUTCOME, "%d", res);
  return snprintf(to, LONGEST_OUTCOME, "{\"kind\":\"refusal\",\"status\":%d,\"wroteResult\":%s}",
                  status, res == request->unwritten ? "false" : "true");
}

static long long now_ms(void) {
  struct timeval now;
  gettimeofday(&now, NULL);
  return now.tv_sec * 1000LL + now.tv_usec / 1000;
}

static void answer_all(const request_t *requests, size_t count) {
  static long long calls;
  static char
      line[REQUESTS_AT_ONCE * LONGEST_OUTCOME]; /* not stdio's, which `exit` would send half */
  for (size_t i = 0; i < count;) {
    const long long deadline = now_ms() + FLUSH_MS; /* slow code must still be seen to answer */
    char *end = line;
    do {
      *end++ = ',';
      end += answer(&requests[i++], end);
    } while (++calls > CAREFUL_CALLS && i < count && now_ms() < deadline);
    fprintf(replies, "[%s]\n", line + 1);
    fflush(replies);
  }
}

int main(void) {
  static request_t requests[REQUESTS_AT_ONCE];
  replies = fdopen(4, "wb");
  if (replies == NULL) return 2;
#ifdef _WIN32
  _setmode(3, 0x8000); /* binary */
#endif
#ifdef ORIGINAL
  start_guard();
  if (!freopen(NULL_DEVICE, "w", stderr)) return 2; /* nobody reads thousands of reports */
#endif
  fputs("ready\n", replies);
  fflush(replies);

  char *const bytes = (char *)requests;
  size_t filled = 0;
  for (long got; (got = read(3, bytes + filled, (unsigned)(sizeof requests - filled))) > 0;) {
    filled += (size_t)got;
    const size_t whole = filled / sizeof(request_t);
    answer_all(requests, whole);
    filled %= sizeof(request_t);
    memmove(bytes, requests + whole, filled);
  }
  return 0;
}
