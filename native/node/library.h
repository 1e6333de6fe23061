/* Opens a shared library and finds a function in it, on each system. Nothing is ever closed, since
 * other people's C may have started threads or registered destructors. */
#ifndef MATHTABLE_LIBRARY_H
#define MATHTABLE_LIBRARY_H

#include <stdbool.h>

typedef void library_fn(void);

enum { LIBRARY_WHY_BYTES = 1024 };

#ifdef _WIN32

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

/* `path` is absolute, in UTF-8. On failure this returns NULL, and says why. */
static inline void *library_open(const char *path, bool own_symbols_first, char *why) {
  (void)own_symbols_first; /* a DLL's always are */
  wchar_t wide[4096];
  HMODULE library = NULL;
  DWORD mode;
  SetThreadErrorMode(SEM_FAILCRITICALERRORS, &mode); /* or a bad file opens a dialog */
  if (MultiByteToWideChar(CP_UTF8, 0, path, -1, wide, 4096)) {
    library = LoadLibraryExW(wide, NULL, LOAD_WITH_ALTERED_SEARCH_PATH);
  }
  why[0] = '\0';
  const DWORD format = FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS;
  if (!library && FormatMessageW(format, NULL, GetLastError(), 0, wide, 256, NULL)) {
    WideCharToMultiByte(CP_UTF8, 0, wide, -1, why, LIBRARY_WHY_BYTES, NULL, NULL);
  }
  SetThreadErrorMode(mode, NULL);
  return library;
}

static inline library_fn *library_find(void *library, const char *name) {
  return (library_fn *)GetProcAddress((HMODULE)library, name);
}

#else

#include <dlfcn.h>
#include <stdio.h>
#include <string.h>

/* For the reason in thread.h. */
#if defined(FIRST_GLIBC) && defined(__GLIBC__)
__asm__(".symver dlopen,dlopen@" FIRST_GLIBC);
__asm__(".symver dlsym,dlsym@" FIRST_GLIBC);
__asm__(".symver dlerror,dlerror@" FIRST_GLIBC);
#endif

#ifndef LIBRARY_MODE
#define LIBRARY_MODE \
  (RTLD_NOW | RTLD_LOCAL) /* a missing symbol is an error now, not a crash later */
#endif

/* Without `own_symbols_first`, a helper of theirs named `step` or `crc32` loses to the host's. */
static inline void *library_open(const char *path, bool own_symbols_first, char *why) {
  int mode = LIBRARY_MODE;
#ifdef RTLD_DEEPBIND
  if (own_symbols_first) mode |= RTLD_DEEPBIND;
#else
  (void)own_symbols_first;
#endif
  void *library = dlopen(path, mode);
  if (!library) snprintf(why, LIBRARY_WHY_BYTES, "%s", dlerror());
  return library;
}

static inline library_fn *library_find(void *library, const char *name) {
  void *address = dlsym(library, name);
  library_fn *function; /* ISO C has no cast between the two kinds of pointer */
  memcpy(&function, &address, sizeof function);
  return function;
}

#endif

#endif /* MATHTABLE_LIBRARY_H */
