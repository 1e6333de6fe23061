/* A small library of handles and text, for the tests of loadFunctions. */
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

typedef struct box box_t;
struct box {
  int value;
  char name[16];
};

typedef union {
  _Alignas(256) uint32_t word;
  box_t box;
} cell_t;

static box_t *latest;

box_t *box_open(int value) {
  latest = value < 0 ? NULL : calloc(1, sizeof *latest);
  if (latest) latest->value = value;
  return latest;
}

int box_close(box_t *box) {
  const int value = box->value;
  free(box);
  return value;
}

box_t *box_grow(box_t *box) { return realloc(box, sizeof *box); }
box_t *box_merge(box_t *into, box_t *part) {
  into->value += box_close(part);
  return into;
}
box_t *box_latest(void) { return latest; }
box_t *box_in(double *cells, size_t length) {
  return length > 0 ? (void *)&cells[length - 1] : NULL;
}
int box_value(const struct box *box) { return box->value; }
int box_append(box_t *box, int digit) { return box->value = box->value * 10 + digit; }

const box_t *box_fixed(void) {
  static const box_t fixed = {7, "fixed"};
  return &fixed;
}

box_t *cell_box(cell_t *cell) { return &cell->box; }
uint32_t cell_next(cell_t *cell) { return (uintptr_t)cell % 256 ? 0 : ++cell->word; }

const char *version(void) { return "1.0 \xe2\x9c\x93"; }
const char *box_name(const box_t *box) { return box->name[0] ? box->name : NULL; }
const char *without_first(const char *text) { return text + 1; }
const char *as_text(const char *bytes, size_t length) { return length < 100 ? bytes : NULL; }

const char *digit_text(int digit) {
  static char text[2];
  text[0] = (char)('0' + digit);
  return text;
}

static int kept;
void keep(int value) { kept = value; }
int kept_value(void) { return kept; }

/* A call of `hold` lasts until `release`, so that a test can act in the middle of it. */
static atomic_int holders, most_holders;
static atomic_bool is_released;

int holding(void) { return holders; }
int most_holding(void) { return most_holders; }
void release(void) { is_released = true; }

void spin(int milliseconds) {
  const int now = ++holders;
  if (now > most_holders) most_holders = now;
  const clock_t end = clock() + (clock_t)milliseconds * (CLOCKS_PER_SEC / 1000);
  while (!atomic_exchange(&is_released, false) && clock() < end) {
  }
  holders--;
}

int hold(box_t *box, const uint8_t *from, size_t from_length, uint8_t *to, size_t to_length) {
  spin(60000);
  for (size_t i = 0; i < from_length && i < to_length; i++) to[i] = (uint8_t)(from[i] + 1);
  return ++box->value;
}

bool is_same(const uint8_t *a, size_t a_length, uint8_t *b, size_t b_length) {
  return a == b && a_length == b_length;
}
