/* The faults of faulty.mjs in C, for a fuzzer that cannot call JavaScript. */
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* Reduces only at the end, so a sum wraps after thousands of bytes. */
uint32_t running_sums(const uint8_t *data, size_t length) {
  uint32_t low = 1, high = 0;
  for (size_t i = 0; i < length; i++) {
    low += data[i];
    high += low;
  }
  return (high % 65521) << 16 | low % 65521;
}

/* Folds once, and loses the carry of the fold itself. */
uint16_t folded_sum(const uint8_t *data, size_t length) {
  uint64_t sum = 0;
  for (size_t i = 0; i < length; i++) sum += i % 2 ? data[i] : data[i] * 256u;
  return (uint16_t)((sum & 0xffff) + (sum >> 16));
}

/* The third byte of the tail has the shift of the second. */
uint32_t block_hash(const void *key, size_t length, uint32_t seed) {
  const uint8_t *at = key;
  uint32_t hash = seed ^ (uint32_t)length;
  for (; length >= 4; length -= 4, at += 4) {
    hash ^= at[0] | (uint32_t)at[1] << 8 | (uint32_t)at[2] << 16 | (uint32_t)at[3] << 24;
    hash = (hash << 11 | hash >> 21) * 0x6b43a9b5u;
  }
  if (length > 2) hash ^= (uint32_t)at[2] << 8;
  if (length > 1) hash ^= (uint32_t)at[1] << 8;
  if (length > 0) hash ^= at[0];
  hash *= 0x3d4d51cbu;
  return hash ^ hash >> 15;
}

/* A stripe that ends with the input is taken for the tail. */
uint64_t stripe_hash(const uint8_t *data, size_t length) {
  uint32_t even = 1, odd = 2;
  size_t i = 0;
  while (i + 128 < length) {
    for (const size_t end = i + 128; i < end; i += 2) {
      even = (even ^ data[i]) * 0x2f0b4c47u;
      odd = (odd ^ data[i + 1]) * 0x51d7348du;
    }
  }
  for (; i < length; i++) even = (even + data[i]) * 0x51d7348du;
  return (uint64_t)odd << 32 | even;
}

/* Reads the bytes as unsigned, where the original has them signed. */
uint32_t name_hash(const char *name, size_t length) {
  uint32_t hash = 0;
  for (size_t i = 0; i < length; i++) {
    const int byte = (unsigned char)name[i];
    hash = hash * 37 + (uint32_t)byte;
  }
  return hash;
}

/* Forgets the empty input. */
int spread(const uint8_t *data, size_t length) {
  int least = 255, greatest = 0;
  for (size_t i = 0; i < length; i++) {
    if (data[i] < least) least = data[i];
    if (data[i] > greatest) greatest = data[i];
  }
  return greatest - least;
}

/* Accepts a last byte whose bits do not fit. */
int varint_read(const uint8_t *data, size_t length, uint64_t *value) {
  uint64_t sum = 0;
  for (size_t i = 0; i < length && i < 10; i++) {
    sum |= (uint64_t)(data[i] & 127) << 7 * i;
    if (data[i] < 128) {
      *value = sum;
      return (int)i + 1;
    }
  }
  return 0;
}

/* Stops a byte early when what is left equals the limit. */
int varint_write(uint64_t value, uint8_t *out) {
  int used = 0;
  for (; value > 128; value >>= 7) out[used++] = (uint8_t)(value | 128);
  out[used++] = (uint8_t)value;
  return used;
}

/* Lets a run grow one past what its count can hold. */
size_t pack_runs(const uint8_t *data, size_t length, uint8_t *out, size_t out_size) {
  size_t used = 0;
  for (size_t i = 0, run; i < length && used + 2 <= out_size; i += run) {
    run = 1;
    while (run <= 255 && i + run < length && data[i + run] == data[i]) run++;
    out[used++] = (uint8_t)run;
    out[used++] = data[i];
  }
  return used;
}

/* The carry never leaves the last word. */
void next_counter(uint8_t *counter) {
  for (int i = 15; i >= 12; i--) {
    if (++counter[i]) break;
  }
}

/* The size behind the tag is read as signed. */
int64_t chunk_size(const uint8_t *data, size_t length) {
  if (length < 8 || memcmp(data, "CHNK", 4) != 0) return -1;
  uint32_t size = 0;
  for (int i = 4; i < 8; i++) size = size << 8 | data[i];
  return (int32_t)size;
}

/* The byte that breaks a match is not tried as the start of the next. */
int body_start(const uint8_t *data, size_t length) {
  int matched = 0;
  for (size_t i = 0; i < length; i++) {
    matched = data[i] == "\r\n\r\n"[matched] ? matched + 1 : 0;
    if (matched == 4) return (int)i + 1;
  }
  return -1;
}

/* Forgets that DEL is a control character. */
size_t escape_controls(const char *text, char *out, size_t out_size) {
  size_t used = 0;
  for (; *text; text++) {
    const unsigned char byte = (unsigned char)*text;
    const bool escaped = byte < 32 || byte == '%';
    if (used + (escaped ? 3 : 1) > out_size) break;
    if (escaped) {
      out[used++] = '%';
      out[used++] = "0123456789ABCDEF"[byte >> 4];
      out[used++] = "0123456789ABCDEF"[byte & 15];
    } else {
      out[used++] = *text;
    }
  }
  return used;
}

/* Text that exactly fills the array is left without its NUL. */
size_t copy_text(char *out, size_t out_size, const char *text) {
  const size_t length = strlen(text);
  if (out_size == 0) return length;
  const size_t kept = length <= out_size ? length : out_size - 1;
  memcpy(out, text, kept);
  if (kept < out_size) out[kept] = 0;
  return length;
}

/* Refuses the least integer. */
bool parse_int(const char *text, int32_t *value) {
  const bool negative = *text == '-';
  if (negative) text++;
  int64_t size = 0;
  do {
    if (*text < '0' || *text > '9') return false;
    size = size * 10 + (*text - '0');
    if (size > INT32_MAX) return false;
  } while (*++text);
  *value = (int32_t)(negative ? -size : size);
  return true;
}

/* The product wraps, which takes the longest unit and a large count. */
int64_t parse_duration(const char *text) {
  int64_t count = 0;
  int digits = 0;
  for (; digits < 4 && *text >= '0' && *text <= '9'; digits++) count = count * 10 + (*text++ - '0');
  if (digits == 0) return -1;
  if (strcmp(text, "sec") == 0) return count;
  if (strcmp(text, "min") == 0) return count * 60;
  if (strcmp(text, "hour") == 0) return count * 3600;
  if (strcmp(text, "week") == 0) return (int32_t)(count * 604800);
  return -1;
}

/* Finds the names that every object inherits. */
int log_level(const char *name) {
  if (strcmp(name, "debug") == 0) return 0;
  if (strcmp(name, "warning") == 0) return 1;
  if (strcmp(name, "error") == 0) return 2;
  static const char *const inherited[] = {
      "constructor",      "hasOwnProperty",   "isPrototypeOf",    "propertyIsEnumerable",
      "toLocaleString",   "toString",         "valueOf",          "__proto__",
      "__defineGetter__", "__defineSetter__", "__lookupGetter__", "__lookupSetter__"};
  for (size_t i = 0; i < sizeof inherited / sizeof *inherited; i++) {
    if (strcmp(name, inherited[i]) == 0) return -2;
  }
  return -1;
}

/* Hashes code points, and not their bytes. */
uint32_t text_hash(const char *text) {
  uint32_t hash = 0x1f35a7bdu;
  while (*text) {
    uint32_t point = (unsigned char)*text++;
    if (point >= 0xc0) {
      point &= point >= 0xf0 ? 7 : point >= 0xe0 ? 15 : 31;
      while ((*text & 0xc0) == 0x80) point = point << 6 | (*text++ & 63);
    }
    hash = (hash ^ point) * 0x01a3c5e7u;
  }
  return hash;
}

/* Counts a surrogate pair as two. */
size_t count_characters(const char *text) {
  size_t count = 0;
  for (; *text; text++) {
    const unsigned char byte = (unsigned char)*text;
    if ((byte & 0xc0) != 0x80) count += byte >= 0xf0 ? 2 : 1;
  }
  return count;
}

/* Takes the spaces beyond ASCII for blank too. */
bool is_blank(const char *text) {
  static const char *const spaces[] = {
      " ",      "\t",     "\n",     "\v",     "\f",     "\r",     "\u00a0", "\u1680", "\u2000",
      "\u2001", "\u2002", "\u2003", "\u2004", "\u2005", "\u2006", "\u2007", "\u2008", "\u2009",
      "\u200a", "\u2028", "\u2029", "\u202f", "\u205f", "\u3000", "\ufeff"};
  const size_t count = sizeof spaces / sizeof *spaces;
  while (*text) {
    size_t i = 0;
    while (i < count && strncmp(text, spaces[i], strlen(spaces[i])) != 0) i++;
    if (i == count) return false;
    text += strlen(spaces[i]);
  }
  return true;
}
