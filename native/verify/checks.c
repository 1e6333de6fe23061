/* What sanitized code calls when it does something undefined. The sanitizers' own versions print a
 * report and end the process, which is far too slow for C in which half of all calls overflow.
 * These end only the call. The structs follow the compilers' interface for UBSan.
 */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#include "watch.h"

typedef struct {
  const char *file;
  uint32_t line, column;
} location_t;

typedef struct {
  uint16_t kind;
  uint16_t info; /* bit 0 is set if it is signed, and the rest is log2 of its bits */
  char name[1];
} type_t;

typedef struct {
  location_t location;
  const type_t *type, *second_type;
} check_t;

static watch_t *watch;

void mathtable_attach(watch_t *given) { watch = given; }

void mathtable_abandon(outcome_t outcome, const char *text) {
  if (watch) watch->abandon(outcome, 0, text);
  abort();
}

#ifndef _WIN32
/* On macOS, a library's call of `exit` would go to the system's, and never to the harness's. */
__attribute__((weak)) void exit(int code) {
  if (watch) watch->exit();
  fflush(NULL);
  _Exit(code);
}
#endif

static unsigned bits_of(const type_t *type) { return 1u << (type->info >> 1); }

/* A value that is wider than a pointer comes by its address. */
static long long value_of(const type_t *type, uintptr_t value) {
  if (bits_of(type) > 8 * sizeof value) return *(const long long *)value;
  const unsigned spare = 64 - bits_of(type);
  return type->info & 1 ? (long long)((uint64_t)value << spare) >> spare : (long long)value;
}

/* Returns only outside a call, as in a constructor. */
static void report(outcome_t outcome, const location_t *at, const char *fault) {
  static char text[1024];
  if (!watch) return;
  if (!watch->is_sweep) {
    snprintf(text, sizeof text, "%.700s:%u:%u: runtime error: %s", at->file ? at->file : "?",
             at->line, at->column, fault);
  }
  watch->abandon(outcome, (int)(at->line << 10 ^ at->column), text);
}

/* Reports the fault of `check`. It takes the arguments of `printf`, which the sweep skips. */
static char what[256];
#define REPORT(outcome, ...)                                                 \
  (watch && !watch->is_sweep ? snprintf(what, sizeof what, __VA_ARGS__) : 0, \
   report(outcome, &check->location, what))

static bool may_wrap(void) { return watch && watch->may_wrap(); }

static void overflow(const check_t *check, uintptr_t left, char operation, uintptr_t right) {
  if (may_wrap()) return;
  const type_t *type = check->type;
  REPORT(SIGNED_OVERFLOW, "signed integer overflow: %lld %c %lld cannot be represented in type %s",
         value_of(type, left), operation, value_of(type, right), type->name);
}

static void negation(const check_t *check, uintptr_t value) {
  if (may_wrap()) return;
  REPORT(SIGNED_OVERFLOW, "negation of %lld cannot be represented in type %s",
         value_of(check->type, value), check->type->name);
}

static void division(const check_t *check, uintptr_t left, uintptr_t right) {
  if (check->type->kind != 0 || value_of(check->type, right) == 0) {
    REPORT(DIVISION_BY_ZERO, "division by zero");
  } else {
    REPORT(DIVISION_OVERFLOW, "division of %lld by -1 cannot be represented in type %s",
           value_of(check->type, left), check->type->name);
  }
}

static void shift(const check_t *check, uintptr_t left, uintptr_t right) {
  const long long count = value_of(check->second_type, right);
  if (count < 0 || count >= bits_of(check->type)) {
    REPORT(SANITIZER_REPORT, "shift exponent %lld is out of range for type %s", count,
           check->type->name);
  } else if (!may_wrap()) {
    REPORT(SHIFT_OVERFLOW, "left shift of %lld by %lld places cannot be represented in type %s",
           value_of(check->type, left), count, check->type->name);
  }
}

static void bad_index(const check_t *check, uintptr_t index) {
  REPORT(SANITIZER_REPORT, "index %lld out of bounds for type %s",
         value_of(check->second_type, index), check->type->name);
}

/* With -fno-sanitize-recover, the compiler calls the second of these names. */
#define HANDLER(name, body) \
  ONE_HANDLER(name, body)   \
  ONE_HANDLER(name##_abort, body)
#define ONE_HANDLER(name, body)                                              \
  void __ubsan_handle_##name(void *check, uintptr_t left, uintptr_t right) { \
    (void)left, (void)right;                                                 \
    body;                                                                    \
  }
#define SAYING(name, fault) HANDLER(name, report(SANITIZER_REPORT, check, fault))

HANDLER(add_overflow, overflow(check, left, '+', right))
HANDLER(sub_overflow, overflow(check, left, '-', right))
HANDLER(mul_overflow, overflow(check, left, '*', right))
HANDLER(negate_overflow, negation(check, left))
HANDLER(divrem_overflow, division(check, left, right))
HANDLER(shift_out_of_bounds, shift(check, left, right))
HANDLER(out_of_bounds, bad_index(check, left))
HANDLER(type_mismatch_v1, left ? report(MISALIGNED_ACCESS, check, "access at a misaligned address")
                               : report(SANITIZER_REPORT, check, "access through a null pointer"))
HANDLER(float_cast_overflow,
        report(FLOAT_OUT_OF_RANGE, check,
               "a float is outside the range of representable values of its new type"))
SAYING(load_invalid_value, "load of a value that its type cannot have")
SAYING(invalid_builtin, "passing zero to a builtin that counts bits, such as clz")
SAYING(pointer_overflow, "pointer arithmetic overflowed")
SAYING(nonnull_arg, "null pointer passed where none may be")
SAYING(vla_bound_not_positive, "the length of an array is not positive")
SAYING(alignment_assumption, "an assumption of alignment failed")
SAYING(builtin_unreachable, "execution reached an unreachable point")
SAYING(missing_return, "execution reached the end of a function without returning a value")

/* ASan's inline checks call these before the access, so nothing has been damaged yet. */
#define ACCESS(name)                                                     \
  void __asan_report_##name(void *address, size_t size) {                \
    if (watch) watch->bad_access("__asan_report_" #name, address, size); \
    abort();                                                             \
  }
#define ACCESSES(size) ACCESS(load##size) ACCESS(store##size)

ACCESSES(1)
ACCESSES(2)
ACCESSES(4)
ACCESSES(8)
ACCESSES(16)
ACCESSES(_n)
