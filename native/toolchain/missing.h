/* Stands in for the rest of a program that is not there. Each missing symbol becomes memory that
 * can be neither read nor run, so a call that reaches one stops, whether it is code or data.
 *
 * The file that includes this defines MISSING(X) as X(0, "symbol", "its name in the source")
 * X(1, ...) and so on.
 */
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#include "symbol.h"

#ifdef _WIN32
#include <windows.h>
#define PAGE 4096
#define FORBID(memory) VirtualProtect(memory, sizeof memory, PAGE_NOACCESS, &(DWORD){0})
#else
#include <sys/mman.h>
#ifdef __APPLE__
#define PAGE 16384 /* its linker aligns no further */
#else
#define PAGE 65536 /* the largest page of Linux on arm64 */
#endif
#define FORBID(memory) (mprotect(memory, sizeof memory, PROT_NONE) == 0)
#endif

/* Large enough for most indexes into a missing array. It takes addresses, and no memory. */
#define MISSING_BYTES (1 << 20)

#define DEFINE(n, symbol, name) \
  char missing_##n[MISSING_BYTES] __asm__(SYMBOL(symbol)) __attribute__((aligned(PAGE)));
MISSING(DEFINE)

__attribute__((constructor)) static void forbid_all(void) {
#define FORBID_ONE(n, symbol, name) &&FORBID(missing_##n)
  if (1 MISSING(FORBID_ONE)) return;
  fputs("this system cannot stop calls that reach a missing symbol. Give its file too.\n", stderr);
  _Exit(2); /* or such a call would read zeros, and seem to have an answer */
}

/* The name of the missing symbol at this address, or NULL. */
const char *mathtable_missing_at(const void *address) {
#define TEST(n, symbol, name) \
  if ((uintptr_t)address - (uintptr_t)missing_##n < MISSING_BYTES) return name;
  MISSING(TEST)
  return NULL;
}
