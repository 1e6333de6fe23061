/* The C library's memory functions, for code that ASan watches. ASan's own versions end the process
 * at a bad access. These are compiled with ASan, so that checks.c hears of it and ends only the
 * call. */
#include <stddef.h>

#define STAND_IN __attribute__((weak, visibility("hidden")))

/* clang checks nothing inside a function whose name starts with `__asan_`. */
#define CHECKED static __attribute__((noinline))

CHECKED void *move(void *to, const void *from, size_t size) {
  char *left = to;
  const char *right = from;
  for (size_t i = 0; i < size; i++) {
    const size_t at = left < right ? i : size - 1 - i;
    left[at] = right[at];
  }
  return to;
}

CHECKED void *fill(void *to, int byte, size_t size) {
  for (size_t at = 0; at < size; at++) ((unsigned char *)to)[at] = (unsigned char)byte;
  return to;
}

STAND_IN void *memcpy(void *to, const void *from, size_t size) { return move(to, from, size); }
STAND_IN void *memmove(void *to, const void *from, size_t size) { return move(to, from, size); }
STAND_IN void *memset(void *to, int byte, size_t size) { return fill(to, byte, size); }

/* clang calls these in their place. */
STAND_IN void *__asan_memcpy(void *to, const void *from, size_t size) {
  return move(to, from, size);
}
STAND_IN void *__asan_memmove(void *to, const void *from, size_t size) {
  return move(to, from, size);
}
STAND_IN void *__asan_memset(void *to, int byte, size_t size) { return fill(to, byte, size); }

STAND_IN size_t strlen(const char *text) {
  size_t length = 0;
  while (text[length]) length++;
  return length;
}

/* It reads every byte, as the real one may. The result is the C library's on Linux. */
STAND_IN int memcmp(const void *left, const void *right, size_t size) {
  int order = 0;
  while (size-- > 0) {
    const int gap = ((const unsigned char *)left)[size] - ((const unsigned char *)right)[size];
    if (gap != 0) order = gap;
  }
  return order;
}
