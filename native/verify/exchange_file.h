/* The harness's side of the protocol that src/verify/implementations/hosts/protocol.ts describes.
 */
#ifndef MATHTABLE_EXCHANGE_FILE_H
#define MATHTABLE_EXCHANGE_FILE_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "syscall_filter.h"

static request_t request;
static char *image; /* of the exchange file */
static int *marks;
static unsigned char *codes;
static bool has_codes; /* whether any row since the last reply is no plain result */

/* Returns false if the input ends early. A write that fails ends the process. */
static bool transfer_all(direction_t way, int descriptor, void *bytes, size_t size, long at) {
  for (long done = 0, moved; (size_t)done < size; done += moved) {
    moved = transfer(way, descriptor, (char *)bytes + done, size - (size_t)done,
                     at < 0 ? at : at + done);
    if (moved <= 0 && way == WRITING) perror("cannot write to the temporary folder"), _Exit(2);
    if (moved <= 0) return false;
  }
  return true;
}

static void send_bytes(const void *bytes, size_t size) {
  transfer_all(WRITING, REPLIES, (void *)bytes, size, -1);
}

static void open_descriptors(void) {
#ifdef _WIN32
  for (int each = REQUESTS; each <= EXCHANGE_FILE; each++) _setmode(each, 0x8000); /* binary */
#endif
}

static bool read_request(void) {
  static int image_bytes;
  if (!transfer_all(READING, REQUESTS, &request, sizeof request, -1)) return false;
  if (request.file_bytes > image_bytes) {
    free(image);
    image_bytes = request.file_bytes + request.file_bytes / 2;
    if (!(image = malloc((size_t)image_bytes))) return false;
  }
  marks = (int *)(void *)(image + request.marks_at);
  codes = memset(image + request.codes_at, RESULT, (size_t)request.rows);
  return transfer_all(READING, EXCHANGE_FILE, image, (size_t)request.input_bytes, 0);
}

/* The rows of a column of progressions, as `Progression` in src/verify/values/words.ts describes
 * them. The loops have a fixed length, so that the compiler makes vectors of them. */
static void spread_progressions(const int *progressions, int *rows) {
  for (int from = 0; from < request.rows;
       from += CHUNK, progressions += PROGRESSION_WORDS, rows += CHUNK) {
    const unsigned step = (unsigned)progressions[1];
    const int shift = progressions[2];
    unsigned state = (unsigned)progressions[0];
    if (shift == UNSCRAMBLED) {
      for (int i = 0; i < CHUNK; i++, state += step) rows[i] = (int)state;
      continue;
    }
    for (int i = 0; i < CHUNK; i++, state += step) {
      const unsigned bits = (state ^ state >> 16) * 0x7feb352du;
      rows[i] = (int)(bits ^ bits >> 15) >> shift;
    }
  }
}

/* The next reply: a bracket, and the details since the last one as JSON strings. */
static char line[1 << 20] = "[";
static size_t line_length = 1;

/* The most that one detail can take, with every byte escaped. */
enum { LONGEST_DETAIL = 2 * 1024 + 4 };

static void add_detail(const char *text) {
  char *to = line + line_length;
  *to++ = '"';
  for (const char *const start = text; *text && text - start < 1024; text++) {
    if (*text == '"' || *text == '\\') *to++ = '\\';
    *to++ = (unsigned char)*text < ' ' ? ' ' : *text;
  }
  *to++ = '"';
  *to++ = ',';
  line_length = (size_t)(to - line);
}

static void put(int column_at, int size, int from, int to) {
  const int at = column_at + from * size;
  transfer_all(WRITING, EXCHANGE_FILE, image + at, (size_t)((to - from) * size), at);
}

static void reply(int from, int to, stop_t stop) {
  put(request.values_at, request.value_bytes, from, to);
  if (has_codes) put(request.marks_at, sizeof *marks, from, to), put(request.codes_at, 1, from, to);
  if (to == request.rows && request.flags & RETURNS_HEAP) put(0, 1, 0, request.heap_bytes);
  line_length += (size_t)snprintf(line + line_length, 32, "%d,%d,%d]\n", stop, has_codes, to);
  send_bytes(line, line_length);
  line_length = 1;
  has_codes = false;
}

#endif /* MATHTABLE_EXCHANGE_FILE_H */
