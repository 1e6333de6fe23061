/* A decoder with code tables: the DEFLATE format of RFC 1951. Gives the bytes written, or -1. */
#include <stddef.h>
#include <stdint.h>

typedef struct {
  const uint8_t *in;
  size_t bit, bits;
  int is_bad;
} reader_t;

typedef struct {
  int counts[16], symbols[320];
} code_t;

static int take(reader_t *r, int count) {
  int value = 0;
  for (int i = 0; i < count; i++, r->bit++) {
    if (r->bit >= r->bits) return r->is_bad = 1, 0;
    value |= (r->in[r->bit >> 3] >> (r->bit & 7) & 1) << i;
  }
  return value;
}

/* Returns whether the lengths leave room for every symbol. */
static int make_code(code_t *code, const uint8_t *lengths, int count) {
  int used = 0, room = 1;
  for (int length = 1; length < 16; length++) {
    code->counts[length] = 0;
    for (int i = 0; i < count; i++)
      if (lengths[i] == length) code->symbols[used++] = i, code->counts[length]++;
    room = 2 * room - code->counts[length];
    if (room < 0) return 0;
  }
  return 1;
}

static int take_symbol(reader_t *r, const code_t *code) {
  int offset = 0, before = 0;
  for (int length = 1; length < 16; length++) {
    offset = 2 * offset + take(r, 1);
    if (offset < code->counts[length]) return code->symbols[before + offset];
    offset -= code->counts[length];
    before += code->counts[length];
  }
  return r->is_bad = 1, 0;
}

static int read_codes(reader_t *r, code_t *literals, code_t *distances) {
  static const uint8_t ORDER[] = {16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15};
  uint8_t lengths[320] = {0};
  const int first = take(r, 5) + 257, second = take(r, 5) + 1, given = take(r, 4) + 4;
  if (first > 286 || second > 30) return 0;
  for (int i = 0; i < given; i++) lengths[ORDER[i]] = (uint8_t)take(r, 3);
  if (!make_code(literals, lengths, 19)) return 0;
  for (int at = 0; at < first + second;) {
    const int symbol = take_symbol(r, literals);
    int length = symbol, times = 1;
    if (r->is_bad || (symbol == 16 && at == 0)) return 0;
    if (symbol == 16) length = lengths[at - 1], times = 3 + take(r, 2);
    if (symbol == 17) length = 0, times = 3 + take(r, 3);
    if (symbol == 18) length = 0, times = 11 + take(r, 7);
    if (at + times > first + second) return 0;
    while (times--) lengths[at++] = (uint8_t)length;
  }
  return make_code(literals, lengths, first) && make_code(distances, lengths + first, second);
}

static void fixed_codes(code_t *literals, code_t *distances) {
  uint8_t lengths[288];
  for (int i = 0; i < 288; i++) lengths[i] = i < 144 ? 8 : i < 256 ? 9 : i < 280 ? 7 : 8;
  make_code(literals, lengths, 288);
  for (int i = 0; i < 30; i++) lengths[i] = 5;
  make_code(distances, lengths, 30);
}

/* Lengths and distances come in groups of `step` symbols, each with one more extra bit. */
static size_t take_number(reader_t *r, int symbol, int step) {
  if (symbol < 2 * step) return (size_t)symbol;
  const int extra = symbol / step - 1;
  return (size_t)(((step + symbol % step) << extra) + take(r, extra));
}

int decode(const uint8_t *in, size_t in_size, uint8_t *out, size_t out_size) {
  reader_t r = {in, 0, 8 * in_size, 0};
  code_t literals, distances;
  size_t used = 0;
  for (int is_last = 0; !is_last;) {
    is_last = take(&r, 1);
    const int kind = take(&r, 2);
    if (r.is_bad || kind == 3) return -1;
    if (kind == 0) {
      r.bit = (r.bit + 7) / 8 * 8;
      int size = take(&r, 16);
      if ((size ^ take(&r, 16)) != 65535 || (size_t)size > out_size - used) return -1;
      while (size-- && !r.is_bad) out[used++] = (uint8_t)take(&r, 8);
      continue;
    }
    if (kind == 1) fixed_codes(&literals, &distances);
    if (kind == 2 && !read_codes(&r, &literals, &distances)) return -1;
    for (int symbol; (symbol = take_symbol(&r, &literals)) != 256;) {
      if (r.is_bad || symbol > 285 || used == out_size) return -1;
      if (symbol < 256) {
        out[used++] = (uint8_t)symbol;
        continue;
      }
      size_t size = symbol == 285 ? 258 : 3 + take_number(&r, symbol - 257, 4);
      const size_t back = 1 + take_number(&r, take_symbol(&r, &distances), 2);
      if (back > used || size > out_size - used) return -1;
      for (; size > 0; size--, used++) out[used] = out[used - back];
    }
  }
  return r.is_bad ? -1 : (int)used;
}
