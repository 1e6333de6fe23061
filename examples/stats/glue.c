/* Written by `mathtable build --glue`. Compile it with your sources, for loadFunctions. */
/* clang-format off */
#ifndef _DEFAULT_SOURCE
#define _DEFAULT_SOURCE /* or -std=c11 would hide the types of POSIX */
#endif
#include <stddef.h>
#include "src/stats.h"

#if defined(_MSC_VER) && !defined(__clang__)
#pragma warning(disable : 4996)
#define MATHTABLE_ASSERT static_assert
#else
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
#define MATHTABLE_ASSERT _Static_assert
#endif

#if defined(_WIN32) || defined(__CYGWIN__)
#define MATHTABLE_EXPORT __declspec(dllexport)
#elif defined(__GNUC__)
#define MATHTABLE_EXPORT __attribute__((visibility("default")))
#else
#define MATHTABLE_EXPORT
#endif

#ifdef _MSC_VER
#pragma section(".CRT$XCV", read)
#define MATHTABLE_AT_LOAD(function)                                                         \
  MATHTABLE_EXPORT __declspec(allocate(".CRT$XCV")) void (*const mathtable_at_load)(void) = \
      function;
#else
#define MATHTABLE_AT_LOAD(function) \
  __attribute__((constructor)) static void mathtable_at_load(void) { function(); }
#endif

#if defined(__STDC_VERSION__) && __STDC_VERSION__ >= 201112L
#define MATHTABLE_FLOAT_IS(value, wanted) \
  (_Generic(value, float : 1, double : 1, default : 0) == wanted)
#else
#define MATHTABLE_FLOAT_IS(value, wanted) 1
#endif

#define MATHTABLE_CHECK(value, bytes, is_float, what)                                          \
  MATHTABLE_ASSERT(                                                                            \
      sizeof(value) == bytes && MATHTABLE_FLOAT_IS(value, is_float),                           \
      what " had " #bytes                                                                      \
           " bytes where this glue was written, but has another size or kind on this target. " \
           "Give it a type of fixed size, or write the glue with CC set for this target.")

#ifndef MATHTABLE_ROWS_H
#define MATHTABLE_ROWS_H

#ifdef __SIZE_TYPE__
typedef __SIZE_TYPE__ mathtable_size_t;
#else
#include <stddef.h>
typedef size_t mathtable_size_t;
#endif

enum { MATHTABLE_MOST_OPERANDS = 16 };

/* The cell of an array or of text. */
typedef struct {
  void *mathtable_data;
  mathtable_size_t mathtable_length; /* in elements */
} mathtable_span_t;

typedef struct {
  /* The first row. An entry keeps it at the row that is running. That tells `verify` which call has
   * crashed, and keeps a compiler from making vector code, whose results could differ. */
  volatile mathtable_size_t mathtable_row;
  mathtable_size_t mathtable_end;
  void *mathtable_results;
  /* For each operand that a caller gives. A row's cell is at `row & mask`, so a mask of 0 gives
   * every row the same value. */
  const void *mathtable_columns[MATHTABLE_MOST_OPERANDS];
  mathtable_size_t mathtable_masks[MATHTABLE_MOST_OPERANDS];
} mathtable_rows_t;

typedef void mathtable_entry_fn(mathtable_rows_t *);

/* The types, under names that a macro such as `#define float double` cannot reach. */
#ifdef __cplusplus
typedef bool mathtable_bool;
#else
typedef _Bool mathtable_bool;
#endif
typedef signed char mathtable_int8;
typedef unsigned char mathtable_uint8;
typedef short mathtable_int16;
typedef unsigned short mathtable_uint16;
typedef int mathtable_int32;
typedef unsigned mathtable_uint32;
typedef long long mathtable_int64;
typedef unsigned long long mathtable_uint64;
typedef float mathtable_float32;
typedef double mathtable_float64;
typedef void mathtable_void;

#endif /* MATHTABLE_ROWS_H */

#undef histogram_open
histogram_t * histogram_open(const char *title);
static histogram_t * (*volatile mathtable_to_0)(const char *title) = histogram_open;
static histogram_t * mathtable_theirs_0(const char *title) {
  return mathtable_to_0(title);
}
MATHTABLE_EXPORT mathtable_entry_fn mathtable_entry_0;
MATHTABLE_EXPORT void mathtable_entry_0(mathtable_rows_t *mathtable_rows) {
  const mathtable_span_t *const mathtable_column_0 = (const mathtable_span_t *)mathtable_rows->mathtable_columns[0];
  const mathtable_size_t mathtable_mask_0 = mathtable_rows->mathtable_masks[0];
  void *const mathtable_out = mathtable_rows->mathtable_results;
  const mathtable_size_t mathtable_end = mathtable_rows->mathtable_end;
  mathtable_size_t mathtable_at = mathtable_rows->mathtable_row;
  for (; mathtable_at < mathtable_end; mathtable_at++) {
    mathtable_rows->mathtable_row = mathtable_at;
    ((mathtable_uint64 *)mathtable_out)[mathtable_at] = (mathtable_uint64)(mathtable_size_t)mathtable_theirs_0(mathtable_column_0[mathtable_at & mathtable_mask_0].mathtable_data);
  }
}

#include <stdint.h>
#undef histogram_add
void histogram_add(histogram_t *histogram, const uint8_t *data, size_t length);
static void (*volatile mathtable_to_1)(histogram_t *histogram, const uint8_t *data, size_t length) = histogram_add;
static void mathtable_theirs_1(histogram_t *histogram, const uint8_t *data, size_t length) {
  MATHTABLE_CHECK(length, 8, 0, "the operand length of histogram_add");
  mathtable_to_1(histogram, data, length);
}
MATHTABLE_EXPORT mathtable_entry_fn mathtable_entry_1;
MATHTABLE_EXPORT void mathtable_entry_1(mathtable_rows_t *mathtable_rows) {
  const mathtable_uint64 *const mathtable_column_0 = (const mathtable_uint64 *)mathtable_rows->mathtable_columns[0];
  const mathtable_size_t mathtable_mask_0 = mathtable_rows->mathtable_masks[0];
  const mathtable_span_t *const mathtable_column_1 = (const mathtable_span_t *)mathtable_rows->mathtable_columns[1];
  const mathtable_size_t mathtable_mask_1 = mathtable_rows->mathtable_masks[1];
  void *const mathtable_out = mathtable_rows->mathtable_results;
  const mathtable_size_t mathtable_end = mathtable_rows->mathtable_end;
  mathtable_size_t mathtable_at = mathtable_rows->mathtable_row;
  for (; mathtable_at < mathtable_end; mathtable_at++) {
    mathtable_rows->mathtable_row = mathtable_at;
    (void)mathtable_out, (mathtable_void)mathtable_theirs_1((void *)(mathtable_size_t)mathtable_column_0[mathtable_at & mathtable_mask_0], mathtable_column_1[mathtable_at & mathtable_mask_1].mathtable_data, (mathtable_uint64)mathtable_column_1[mathtable_at & mathtable_mask_1].mathtable_length);
  }
}

#undef histogram_count
uint64_t histogram_count(const histogram_t *histogram, uint8_t byte);
static uint64_t (*volatile mathtable_to_2)(const histogram_t *histogram, uint8_t byte) = histogram_count;
static uint64_t mathtable_theirs_2(const histogram_t *histogram, uint8_t byte) {
  MATHTABLE_CHECK(byte, 1, 0, "the operand byte of histogram_count");
  MATHTABLE_CHECK((uint64_t)0, 8, 0, "the result of histogram_count");
  return mathtable_to_2(histogram, byte);
}
MATHTABLE_EXPORT mathtable_entry_fn mathtable_entry_2;
MATHTABLE_EXPORT void mathtable_entry_2(mathtable_rows_t *mathtable_rows) {
  const mathtable_uint64 *const mathtable_column_0 = (const mathtable_uint64 *)mathtable_rows->mathtable_columns[0];
  const mathtable_size_t mathtable_mask_0 = mathtable_rows->mathtable_masks[0];
  const mathtable_uint8 *const mathtable_column_1 = (const mathtable_uint8 *)mathtable_rows->mathtable_columns[1];
  const mathtable_size_t mathtable_mask_1 = mathtable_rows->mathtable_masks[1];
  void *const mathtable_out = mathtable_rows->mathtable_results;
  const mathtable_size_t mathtable_end = mathtable_rows->mathtable_end;
  mathtable_size_t mathtable_at = mathtable_rows->mathtable_row;
  for (; mathtable_at < mathtable_end; mathtable_at++) {
    mathtable_rows->mathtable_row = mathtable_at;
    ((mathtable_uint64 *)mathtable_out)[mathtable_at] = (mathtable_uint64)mathtable_theirs_2((void *)(mathtable_size_t)mathtable_column_0[mathtable_at & mathtable_mask_0], mathtable_column_1[mathtable_at & mathtable_mask_1]);
  }
}

#undef histogram_title
const char * histogram_title(const histogram_t *histogram);
static const char * (*volatile mathtable_to_3)(const histogram_t *histogram) = histogram_title;
static const char * mathtable_theirs_3(const histogram_t *histogram) {
  return mathtable_to_3(histogram);
}
MATHTABLE_EXPORT mathtable_entry_fn mathtable_entry_3;
MATHTABLE_EXPORT void mathtable_entry_3(mathtable_rows_t *mathtable_rows) {
  const mathtable_uint64 *const mathtable_column_0 = (const mathtable_uint64 *)mathtable_rows->mathtable_columns[0];
  const mathtable_size_t mathtable_mask_0 = mathtable_rows->mathtable_masks[0];
  void *const mathtable_out = mathtable_rows->mathtable_results;
  const mathtable_size_t mathtable_end = mathtable_rows->mathtable_end;
  mathtable_size_t mathtable_at = mathtable_rows->mathtable_row;
  for (; mathtable_at < mathtable_end; mathtable_at++) {
    mathtable_rows->mathtable_row = mathtable_at;
    ((mathtable_uint64 *)mathtable_out)[mathtable_at] = (mathtable_uint64)(mathtable_size_t)mathtable_theirs_3((void *)(mathtable_size_t)mathtable_column_0[mathtable_at & mathtable_mask_0]);
  }
}

#undef histogram_close
void histogram_close(histogram_t *histogram);
static void (*volatile mathtable_to_4)(histogram_t *histogram) = histogram_close;
static void mathtable_theirs_4(histogram_t *histogram) {
  mathtable_to_4(histogram);
}
MATHTABLE_EXPORT mathtable_entry_fn mathtable_entry_4;
MATHTABLE_EXPORT void mathtable_entry_4(mathtable_rows_t *mathtable_rows) {
  const mathtable_uint64 *const mathtable_column_0 = (const mathtable_uint64 *)mathtable_rows->mathtable_columns[0];
  const mathtable_size_t mathtable_mask_0 = mathtable_rows->mathtable_masks[0];
  void *const mathtable_out = mathtable_rows->mathtable_results;
  const mathtable_size_t mathtable_end = mathtable_rows->mathtable_end;
  mathtable_size_t mathtable_at = mathtable_rows->mathtable_row;
  for (; mathtable_at < mathtable_end; mathtable_at++) {
    mathtable_rows->mathtable_row = mathtable_at;
    (void)mathtable_out, (mathtable_void)mathtable_theirs_4((void *)(mathtable_size_t)mathtable_column_0[mathtable_at & mathtable_mask_0]);
  }
}

#undef mean_add
double mean_add(mean_t *mean, double value);
static double (*volatile mathtable_to_5)(mean_t *mean, double value) = mean_add;
static double mathtable_theirs_5(mean_t *mean, double value) {
  MATHTABLE_CHECK(value, 8, 1, "the operand value of mean_add");
  MATHTABLE_CHECK((double)0, 8, 1, "the result of mean_add");
  return mathtable_to_5(mean, value);
}
MATHTABLE_EXPORT mathtable_entry_fn mathtable_entry_5;
MATHTABLE_EXPORT void mathtable_entry_5(mathtable_rows_t *mathtable_rows) {
  const mathtable_uint64 *const mathtable_column_0 = (const mathtable_uint64 *)mathtable_rows->mathtable_columns[0];
  const mathtable_size_t mathtable_mask_0 = mathtable_rows->mathtable_masks[0];
  const mathtable_float64 *const mathtable_column_1 = (const mathtable_float64 *)mathtable_rows->mathtable_columns[1];
  const mathtable_size_t mathtable_mask_1 = mathtable_rows->mathtable_masks[1];
  void *const mathtable_out = mathtable_rows->mathtable_results;
  const mathtable_size_t mathtable_end = mathtable_rows->mathtable_end;
  mathtable_size_t mathtable_at = mathtable_rows->mathtable_row;
  for (; mathtable_at < mathtable_end; mathtable_at++) {
    mathtable_rows->mathtable_row = mathtable_at;
    ((mathtable_float64 *)mathtable_out)[mathtable_at] = (mathtable_float64)mathtable_theirs_5((void *)(mathtable_size_t)mathtable_column_0[mathtable_at & mathtable_mask_0], mathtable_column_1[mathtable_at & mathtable_mask_1]);
  }
}

struct histogram;
struct histogram { uint64_t counts[256]; char title[32]; };
MATHTABLE_EXPORT mathtable_entry_fn mathtable_entry_6;
MATHTABLE_EXPORT void mathtable_entry_6(mathtable_rows_t *mathtable_rows) {
  void *const mathtable_out = mathtable_rows->mathtable_results;
  const mathtable_size_t mathtable_end = mathtable_rows->mathtable_end;
  mathtable_size_t mathtable_at = mathtable_rows->mathtable_row;
  for (; mathtable_at < mathtable_end; mathtable_at++) {
    mathtable_rows->mathtable_row = mathtable_at;
    ((mathtable_uint64 *)mathtable_out)[mathtable_at] = (mathtable_uint64)(mathtable_size_t)sizeof(histogram_t);
  }
}

MATHTABLE_EXPORT mathtable_entry_fn mathtable_entry_7;
MATHTABLE_EXPORT void mathtable_entry_7(mathtable_rows_t *mathtable_rows) {
  void *const mathtable_out = mathtable_rows->mathtable_results;
  const mathtable_size_t mathtable_end = mathtable_rows->mathtable_end;
  mathtable_size_t mathtable_at = mathtable_rows->mathtable_row;
  for (; mathtable_at < mathtable_end; mathtable_at++) {
    mathtable_rows->mathtable_row = mathtable_at;
    ((mathtable_uint64 *)mathtable_out)[mathtable_at] = (mathtable_uint64)(mathtable_size_t)sizeof(mean_t);
  }
}

MATHTABLE_EXPORT const char mathtable_signatures[][81] = {
  "mathtable functions 3:[{\"name\":\"histogram_open\",\"operands\":[{\"name\":\"title\",\"typ",
  "e\":\"uint8\",\"array\":{\"isConst\":true,\"isGuessed\":true}}],\"result\":\"uint64\",\"protot",
  "ype\":\"histogram_t *histogram_open(const char *title)\",\"pointee\":{\"struct\":\"histo",
  "gram_t\",\"isConst\":false}},{\"name\":\"histogram_add\",\"operands\":[{\"name\":\"histogram",
  "\",\"type\":\"uint64\",\"handle\":{\"struct\":\"histogram_t\",\"isConst\":false}},{\"name\":\"da",
  "ta\",\"type\":\"uint8\",\"array\":{\"isConst\":true,\"length\":\"length\",\"isGuessed\":true}},",
  "{\"name\":\"length\",\"type\":\"uint64\",\"lengthOf\":\"data\"}],\"result\":\"void\",\"prototype\"",
  ":\"void histogram_add(histogram_t *histogram, const uint8_t *data, size_t length)",
  "\"},{\"name\":\"histogram_count\",\"operands\":[{\"name\":\"histogram\",\"type\":\"uint64\",\"ha",
  "ndle\":{\"struct\":\"histogram_t\",\"isConst\":true}},{\"name\":\"byte\",\"type\":\"uint8\"}],\"",
  "result\":\"uint64\",\"prototype\":\"uint64_t histogram_count(const histogram_t *histog",
  "ram, uint8_t byte)\"},{\"name\":\"histogram_title\",\"operands\":[{\"name\":\"histogram\",\"",
  "type\":\"uint64\",\"handle\":{\"struct\":\"histogram_t\",\"isConst\":true}}],\"result\":\"uint",
  "64\",\"prototype\":\"const char *histogram_title(const histogram_t *histogram)\",\"poi",
  "ntee\":\"text\"},{\"name\":\"histogram_close\",\"operands\":[{\"name\":\"histogram\",\"type\":\"",
  "uint64\",\"handle\":{\"struct\":\"histogram_t\",\"isConst\":false,\"isFreed\":true}}],\"resu",
  "lt\":\"void\",\"prototype\":\"void histogram_close(histogram_t *histogram)\"},{\"name\":\"",
  "mean_add\",\"operands\":[{\"name\":\"mean\",\"type\":\"uint64\",\"handle\":{\"struct\":\"mean_t\"",
  ",\"isConst\":false}},{\"name\":\"value\",\"type\":\"float64\"}],\"result\":\"float64\",\"protot",
  "ype\":\"double mean_add(mean_t *mean, double value)\"},{\"name\":\"new_histogram_t\",\"o",
  "perands\":[],\"result\":\"uint64\",\"pointee\":{\"struct\":\"histogram_t\",\"isConst\":false}",
  ",\"alignment\":8,\"prototype\":\"\"},{\"name\":\"new_mean_t\",\"operands\":[],\"result\":\"uint",
  "64\",\"pointee\":{\"struct\":\"mean_t\",\"isConst\":false},\"alignment\":8,\"prototype\":\"\"}]",
  "\n",
};
