/* libFuzzer's side of the wide-faults benchmark. It compares the function that FUZZ_FUNCTION names
 * in test/verify/ports/bytes/bytes.c with that of faulty.c, which is built with `port_` names. */
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_INPUT = 65536, FILLER = 0xa5 };

/* Each function is declared for both sides, and gets a `_differs` that reads the fuzzer's input. */
#define COMPARE(result, name, ...)                    \
  result name(__VA_ARGS__), port_##name(__VA_ARGS__); \
  static bool name##_differs(const uint8_t *data, size_t size)

#define OF_BYTES(result, name)                          \
  COMPARE(result, name, const uint8_t *, size_t) {      \
    return name(data, size) != port_##name(data, size); \
  }

#define OF_TEXT(result, name)               \
  COMPARE(result, name, const char *) {     \
    const char *text = as_text(data, size); \
    return name(text) != port_##name(text); \
  }

/* Text need not be valid UTF-8 here, which only makes a difference easier to reach. */
static const char *as_text(const uint8_t *data, size_t size) {
  static char text[MAX_INPUT + 1];
  memcpy(text, data, size);
  text[size] = 0;
  return text;
}

/* What each side writes to. The first byte of an input says how much room there is. */
static char expected[UINT8_MAX], actual[UINT8_MAX];

static size_t fresh_room(uint8_t room) {
  memset(expected, FILLER, room);
  memset(actual, FILLER, room);
  return room;
}

static bool wrote_otherwise(size_t room) { return memcmp(expected, actual, room) != 0; }

OF_BYTES(uint32_t, running_sums)
OF_BYTES(uint16_t, folded_sum)
OF_BYTES(uint64_t, stripe_hash)
OF_BYTES(int, spread)
OF_BYTES(int64_t, chunk_size)
OF_BYTES(int, body_start)
OF_TEXT(int64_t, parse_duration)
OF_TEXT(int, log_level)
OF_TEXT(uint32_t, text_hash)
OF_TEXT(size_t, count_characters)
OF_TEXT(bool, is_blank)

COMPARE(uint32_t, block_hash, const void *, size_t, uint32_t) {
  uint32_t seed;
  if (size < sizeof seed) return false;
  size -= sizeof seed;
  memcpy(&seed, data + size, sizeof seed);
  return block_hash(data, size, seed) != port_block_hash(data, size, seed);
}

COMPARE(uint32_t, name_hash, const char *, size_t) {
  return name_hash((const char *)data, size) != port_name_hash((const char *)data, size);
}

COMPARE(int, varint_read, const uint8_t *, size_t, uint64_t *) {
  uint64_t a = FILLER, b = FILLER;
  return varint_read(data, size, &a) != port_varint_read(data, size, &b) || a != b;
}

COMPARE(int, varint_write, uint64_t, uint8_t *) {
  uint64_t value = 0;
  memcpy(&value, data, size < sizeof value ? size : sizeof value);
  uint8_t a[10] = {0}, b[10] = {0};
  return varint_write(value, a) != port_varint_write(value, b) || memcmp(a, b, sizeof a) != 0;
}

COMPARE(size_t, pack_runs, const uint8_t *, size_t, uint8_t *, size_t) {
  if (size == 0) return false;
  const size_t room = fresh_room(*data);
  const size_t used = pack_runs(data + 1, size - 1, (uint8_t *)expected, room);
  return used != port_pack_runs(data + 1, size - 1, (uint8_t *)actual, room) ||
         wrote_otherwise(room);
}

COMPARE(void, next_counter, uint8_t *) {
  uint8_t a[16], b[16];
  if (size < sizeof a) return false;
  next_counter(memcpy(a, data, sizeof a));
  port_next_counter(memcpy(b, data, sizeof b));
  return memcmp(a, b, sizeof a) != 0;
}

COMPARE(size_t, escape_controls, const char *, char *, size_t) {
  if (size == 0) return false;
  const size_t room = fresh_room(*data);
  const char *text = as_text(data + 1, size - 1);
  const size_t used = escape_controls(text, expected, room);
  return used != port_escape_controls(text, actual, room) || wrote_otherwise(room);
}

COMPARE(size_t, copy_text, char *, size_t, const char *) {
  if (size == 0) return false;
  const size_t room = fresh_room(*data);
  const char *text = as_text(data + 1, size - 1);
  const size_t length = copy_text(expected, room, text);
  return length != port_copy_text(actual, room, text) || wrote_otherwise(room);
}

COMPARE(bool, parse_int, const char *, int32_t *) {
  const char *text = as_text(data, size);
  int32_t a = FILLER, b = FILLER;
  return parse_int(text, &a) != port_parse_int(text, &b) || a != b;
}

#define ENTRY(name) \
  { #name, name##_differs }

static const struct {
  const char *name;
  bool (*differs)(const uint8_t *, size_t);
} functions[] = {
    ENTRY(running_sums),    ENTRY(folded_sum),   ENTRY(block_hash),       ENTRY(stripe_hash),
    ENTRY(name_hash),       ENTRY(spread),       ENTRY(varint_read),      ENTRY(varint_write),
    ENTRY(pack_runs),       ENTRY(next_counter), ENTRY(chunk_size),       ENTRY(body_start),
    ENTRY(escape_controls), ENTRY(copy_text),    ENTRY(parse_int),        ENTRY(parse_duration),
    ENTRY(log_level),       ENTRY(text_hash),    ENTRY(count_characters), ENTRY(is_blank),
};

static bool (*differs)(const uint8_t *, size_t);

int LLVMFuzzerInitialize(int *argc, char ***argv) {
  (void)argc, (void)argv;
  const char *name = getenv("FUZZ_FUNCTION");
  for (size_t i = 0; name && i < sizeof functions / sizeof *functions; i++) {
    if (strcmp(name, functions[i].name) == 0) differs = functions[i].differs;
  }
  if (differs) return 0;
  fputs("FUZZ_FUNCTION must name a function of bytes.c\n", stderr);
  exit(2);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  if (size > MAX_INPUT || !differs(data, size)) return 0;
  /* The benchmark looks for these words, so that no other crash counts as a find. */
  fputs("The port differs\n", stderr);
  _Exit(1);
}
