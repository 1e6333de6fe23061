/* A parser of text: turns JSON without fractions into tagged bytes. Gives the bytes written, or -1.
 */
#include <stddef.h>
#include <stdint.h>
#include <string.h>

typedef struct {
  const uint8_t *in;
  uint8_t *out;
  size_t at, size, used, room;
} parser_t;

static int peek(const parser_t *p) { return p->at < p->size ? p->in[p->at] : -1; }

static int eat(parser_t *p, int wanted) { return peek(p) == wanted ? p->at++, 1 : 0; }

static void skip_spaces(parser_t *p) {
  while (eat(p, ' ') || eat(p, '\n') || eat(p, '\t') || eat(p, '\r')) continue;
}

static int put(parser_t *p, int byte) {
  if (p->used == p->room) return 0;
  p->out[p->used++] = (uint8_t)byte;
  return 1;
}

static int hexadecimal(parser_t *p) {
  int value = 0;
  for (int i = 0; i < 4; i++, p->at++) {
    const int digit = peek(p), letter = digit | 32;
    if (digit >= '0' && digit <= '9')
      value = value * 16 + digit - '0';
    else if (letter >= 'a' && letter <= 'f')
      value = value * 16 + letter - 'a' + 10;
    else
      return -1;
  }
  return value;
}

static int escape(parser_t *p) {
  if (eat(p, 'n')) return put(p, 10);
  if (eat(p, 't')) return put(p, 9);
  if (eat(p, '"') || eat(p, '\\') || eat(p, '/')) return put(p, p->in[p->at - 1]);
  const int point = eat(p, 'u') ? hexadecimal(p) : -1;
  if (point <= 0 || (point >= 55296 && point < 57344)) return 0;
  if (point < 128) return put(p, point);
  if (point < 2048) return put(p, 192 | point >> 6) && put(p, 128 | (point & 63));
  return put(p, 224 | point >> 12) && put(p, 128 | (point >> 6 & 63)) && put(p, 128 | (point & 63));
}

static int string(parser_t *p) {
  if (!eat(p, '"') || !put(p, 1)) return 0;
  while (!eat(p, '"')) {
    if (peek(p) < 32) return 0;
    if (!(eat(p, '\\') ? escape(p) : put(p, p->in[p->at++]))) return 0;
  }
  return put(p, 0);
}

static int number(parser_t *p) {
  const int is_negative = eat(p, '-');
  int64_t value = 0;
  if (peek(p) < '0' || peek(p) > '9') return 0;
  if (!eat(p, '0'))
    for (; peek(p) >= '0' && peek(p) <= '9'; p->at++)
      if ((value = value * 10 + peek(p) - '0') > 4294967295) return 0;
  if (!put(p, 2 + is_negative)) return 0;
  for (; value > 127; value >>= 7)
    if (!put(p, (int)(value & 127) | 128)) return 0;
  return put(p, (int)value);
}

static int word(parser_t *p, const char *text) {
  const size_t size = strlen(text);
  if (p->size - p->at < size || memcmp(p->in + p->at, text, size) != 0) return 0;
  p->at += size;
  return 1;
}

static int value(parser_t *p, int depth) {
  skip_spaces(p);
  if (word(p, "true")) return put(p, 4);
  if (word(p, "false")) return put(p, 5);
  if (word(p, "null")) return put(p, 6);
  const int is_object = eat(p, '{'), end = is_object ? '}' : ']';
  if (!is_object && !eat(p, '[')) return peek(p) == '"' ? string(p) : number(p);
  if (depth >= 16 || !put(p, 7 + is_object)) return 0;
  skip_spaces(p);
  for (int count = 0; !eat(p, end); count++) {
    if (count > 0 && !eat(p, ',')) return 0;
    skip_spaces(p);
    if (is_object && !(string(p) && (skip_spaces(p), eat(p, ':')))) return 0;
    if (!value(p, depth + 1)) return 0;
    skip_spaces(p);
  }
  return put(p, 9);
}

int decode(const uint8_t *in, size_t in_size, uint8_t *out, size_t out_size) {
  parser_t p = {in, out, 0, in_size, 0, out_size};
  if (!value(&p, 0)) return -1;
  skip_spaces(&p);
  return p.at == in_size ? (int)p.used : -1;
}
