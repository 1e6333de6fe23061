/* Functions of bytes and text. flags.json has the size of each array that has no length. */
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

uint32_t running_sums(const uint8_t *data, size_t length) {
  uint32_t low = 1, high = 0;
  for (size_t i = 0; i < length; i++) {
    low = (low + data[i]) % 65521;
    high = (high + low) % 65521;
  }
  return high << 16 | low;
}

/* Adds big-endian pairs of bytes, and adds each carry back in. */
uint16_t folded_sum(const uint8_t *data, size_t length) {
  uint64_t sum = 0;
  for (size_t i = 0; i < length; i++) sum += i % 2 ? data[i] : data[i] * 256u;
  while (sum >> 16) sum = (sum & 0xffff) + (sum >> 16);
  return (uint16_t)sum;
}

uint32_t block_hash(const void *key, size_t length, uint32_t seed) {
  const uint8_t *at = key;
  uint32_t hash = seed ^ (uint32_t)length;
  for (; length >= 4; length -= 4, at += 4) {
    hash ^= at[0] | (uint32_t)at[1] << 8 | (uint32_t)at[2] << 16 | (uint32_t)at[3] << 24;
    hash = (hash << 11 | hash >> 21) * 0x6b43a9b5u;
  }
  if (length > 2) hash ^= (uint32_t)at[2] << 16;
  if (length > 1) hash ^= (uint32_t)at[1] << 8;
  if (length > 0) hash ^= at[0];
  hash *= 0x3d4d51cbu;
  return hash ^ hash >> 15;
}

/* Whole stripes of 128 bytes go through two lanes, and the rest through one. */
uint64_t stripe_hash(const uint8_t *data, size_t length) {
  uint32_t even = 1, odd = 2;
  size_t i = 0;
  while (i + 128 <= length) {
    for (const size_t end = i + 128; i < end; i += 2) {
      even = (even ^ data[i]) * 0x2f0b4c47u;
      odd = (odd ^ data[i + 1]) * 0x51d7348du;
    }
  }
  for (; i < length; i++) even = (even + data[i]) * 0x51d7348du;
  return (uint64_t)odd << 32 | even;
}

uint32_t name_hash(const char *name, size_t length) {
  uint32_t hash = 0;
  for (size_t i = 0; i < length; i++) {
    const int byte = (signed char)name[i];
    hash = hash * 37 + (uint32_t)byte;
  }
  return hash;
}

/* The greatest byte less the least. */
int spread(const uint8_t *data, size_t length) {
  if (length == 0) return 0;
  int least = 255, greatest = 0;
  for (size_t i = 0; i < length; i++) {
    if (data[i] < least) least = data[i];
    if (data[i] > greatest) greatest = data[i];
  }
  return greatest - least;
}

/* Returns the number of bytes read, or 0 if the number is unfinished or too large. */
int varint_read(const uint8_t *data, size_t length, uint64_t *value) {
  uint64_t sum = 0;
  for (size_t i = 0; i < length && i < 10; i++) {
    if (i == 9 && data[i] > 1) return 0;
    sum |= (uint64_t)(data[i] & 127) << 7 * i;
    if (data[i] < 128) {
      *value = sum;
      return (int)i + 1;
    }
  }
  return 0;
}

int varint_write(uint64_t value, uint8_t *out) {
  int used = 0;
  for (; value >= 128; value >>= 7) out[used++] = (uint8_t)(value | 128);
  out[used++] = (uint8_t)value;
  return used;
}

/* Writes pairs of a count and a byte, as many as fit. */
size_t pack_runs(const uint8_t *data, size_t length, uint8_t *out, size_t out_size) {
  size_t used = 0;
  for (size_t i = 0, run; i < length && used + 2 <= out_size; i += run) {
    run = 1;
    while (run < 255 && i + run < length && data[i + run] == data[i]) run++;
    out[used++] = (uint8_t)run;
    out[used++] = data[i];
  }
  return used;
}

/* Adds one to a big-endian number of 16 bytes. */
void next_counter(uint8_t *counter) {
  for (int i = 15; i >= 0; i--) {
    if (++counter[i]) break;
  }
}

/* The big-endian size that follows the tag, or -1 without the tag. */
int64_t chunk_size(const uint8_t *data, size_t length) {
  if (length < 8 || memcmp(data, "CHNK", 4) != 0) return -1;
  uint32_t size = 0;
  for (int i = 4; i < 8; i++) size = size << 8 | data[i];
  return size;
}

/* The index after the first empty line, or -1. */
int body_start(const uint8_t *data, size_t length) {
  for (size_t i = 0; i + 4 <= length; i++) {
    if (memcmp(data + i, "\r\n\r\n", 4) == 0) return (int)i + 4;
  }
  return -1;
}

/* Writes control characters and % as %XX, for as long as there is room. */
size_t escape_controls(const char *text, char *out, size_t out_size) {
  size_t used = 0;
  for (; *text; text++) {
    const unsigned char byte = (unsigned char)*text;
    const bool escaped = byte < 32 || byte == 127 || byte == '%';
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

/* Copies what fits before a final NUL, and returns the length of the whole text. */
size_t copy_text(char *out, size_t out_size, const char *text) {
  const size_t length = strlen(text);
  if (out_size == 0) return length;
  const size_t kept = length < out_size ? length : out_size - 1;
  memcpy(out, text, kept);
  out[kept] = 0;
  return length;
}

bool parse_int(const char *text, int32_t *value) {
  const bool negative = *text == '-';
  if (negative) text++;
  int64_t size = 0;
  do {
    if (*text < '0' || *text > '9') return false;
    size = size * 10 + (*text - '0');
    if (size > (int64_t)INT32_MAX + negative) return false;
  } while (*++text);
  *value = (int32_t)(negative ? -size : size);
  return true;
}

/* One to four digits and a unit, in seconds. Anything else is -1. */
int64_t parse_duration(const char *text) {
  int64_t count = 0;
  int digits = 0;
  for (; digits < 4 && *text >= '0' && *text <= '9'; digits++) count = count * 10 + (*text++ - '0');
  if (digits == 0) return -1;
  if (strcmp(text, "sec") == 0) return count;
  if (strcmp(text, "min") == 0) return count * 60;
  if (strcmp(text, "hour") == 0) return count * 3600;
  if (strcmp(text, "week") == 0) return count * 604800;
  return -1;
}

int log_level(const char *name) {
  if (strcmp(name, "debug") == 0) return 0;
  if (strcmp(name, "warning") == 0) return 1;
  if (strcmp(name, "error") == 0) return 2;
  return -1;
}

uint32_t text_hash(const char *text) {
  uint32_t hash = 0x1f35a7bdu;
  for (; *text; text++) hash = (hash ^ (unsigned char)*text) * 0x01a3c5e7u;
  return hash;
}

size_t count_characters(const char *text) {
  size_t count = 0;
  for (; *text; text++) {
    const unsigned char byte = (unsigned char)*text;
    if ((byte & 0xc0) != 0x80) count++;
  }
  return count;
}

/* Whether the text is all spaces, tabs and line ends. */
bool is_blank(const char *text) {
  while (*text == ' ' || (*text >= '\t' && *text <= '\r')) text++;
  return *text == 0;
}
