/* The harness's side of the protocol that src/verify/implementations/protocol.ts describes. */
#ifndef MATHTABLE_SHEET_H
#define MATHTABLE_SHEET_H

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { REQUESTS = 3, REPLIES = 4, SHEET = 5, MOST_ROWS = 1 << 16 };
enum { IDS = 4, ARGCS, NULLS, VALUES, CODES }; /* the columns after the four operands */
enum { MIXED = 1, BRIEF = 2, CAREFUL = 4 };
enum { NULL_ARG = 1, NULL_RES = 2 };

typedef struct {
  int rows, flags, id, argc, width, first_careful_row;
} request_t;

static int columns[CODES][MOST_ROWS];
static unsigned char codes[MOST_ROWS];
static FILE *replies;

static bool read_whole(int from, void *to, size_t size) {
  for (long got; size > 0; size -= (size_t)got, to = (char *)to + got) {
    if ((got = read(from, to, (unsigned)size)) <= 0) return false;
  }
  return true;
}

static void seek(int column, size_t offset) {
  lseek(SHEET, (off_t)((size_t)column * sizeof *columns + offset), SEEK_SET);
}

static void open_sheet(void) {
#ifdef _WIN32
  _setmode(REQUESTS, 0x8000); /* binary */
  _setmode(SHEET, 0x8000);
#endif
  if ((replies = fdopen(REPLIES, "wb")) == NULL) _Exit(2);
  fputs("[]\n", replies);
  fflush(replies);
}

static bool read_request(request_t *request) {
  if (!read_whole(REQUESTS, request, sizeof *request)) return false;
  for (int column = 0; column < (request->flags & MIXED ? VALUES : request->width); column++) {
    seek(column, 0);
    if (!read_whole(SHEET, columns[column], (size_t)request->rows * sizeof(int))) return false;
  }
  return true;
}

/* The details since the last reply, as JSON strings. Not in stdio, where `exit` would send half. */
static char details[1 << 20];
static size_t details_length;

/* The most that one detail can take, with every byte escaped. */
enum { LONGEST_DETAIL = 2 * 1024 + 4 };

static void add_detail(const char *text) {
  char *to = details + details_length;
  *to++ = '"';
  for (; *text; text++) {
    if (*text == '"' || *text == '\\') *to++ = '\\';
    *to++ = (unsigned char)*text < ' ' ? ' ' : *text;
  }
  *to++ = '"';
  *to++ = ',';
  details_length = (size_t)(to - details);
}

static void put(int column, const void *cells, size_t size, int from, int to) {
  const size_t offset = (size_t)from * size, length = (size_t)(to - from) * size;
  seek(column, offset);
  if (write(SHEET, (const char *)cells + offset, (unsigned)length) == (long)length) return;
  perror("cannot write to the temporary folder");
  _Exit(2);
}

static void reply(int from, int to) {
  put(VALUES, columns[VALUES], sizeof(int), from, to);
  put(CODES, codes, 1, from, to);
  fprintf(replies, "[%.*s%d]\n", (int)details_length, details, to);
  fflush(replies);
  details_length = 0;
}

#endif /* MATHTABLE_SHEET_H */
