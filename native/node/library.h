/* The one way in which a library is opened and bound, for loadTable and for the verifier's harness.
 * Nothing is ever closed, since other people's C may have started threads or registered
 * destructors.
 *
 * A plan says what the library's symbols are; src/addon/plan.ts makes it. It is a series of C
 * strings, in which an empty one ends a list:
 *
 *   the absolute path, in UTF-8
 *   the function to find
 *   a variable of the process that the library uses, such as `environ`, or nothing
 *   a list: its own symbols that the system binds only as it loads
 *   a list: its own symbols that g++ has made unique in the process
 */
#ifndef MATHTABLE_LIBRARY_H
#define MATHTABLE_LIBRARY_H

#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#include "float_mode.h"

typedef void library_fn(void);

typedef struct {
  void *handle;
  library_fn *entry;
  float_mode_t mode; /* as its constructors left it. The thread's own has been put back. */
} library_t;

enum { LIBRARY_WHY_BYTES = 1024 };

static inline const char *next_string(const char *text) { return text + strlen(text) + 1; }

#ifdef _WIN32

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

/* A DLL's symbols are always its own, so only the path matters. */
static inline void *library_open(const char *path, char *why) {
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

/* For the reason in thread.h. */
#if defined(FIRST_GLIBC) && defined(__GLIBC__)
__asm__(".symver dlopen,dlopen@" FIRST_GLIBC);
__asm__(".symver dlsym,dlsym@" FIRST_GLIBC);
__asm__(".symver dlvsym,dlvsym@" FIRST_GLIBC);
__asm__(".symver dladdr,dladdr@" FIRST_GLIBC);
__asm__(".symver dlerror,dlerror@" FIRST_GLIBC);
#endif

#ifndef RTLD_DEEPBIND
#define RTLD_DEEPBIND 0 /* only glibc can put a library's own symbols first */
#endif
#ifndef RTLD_FIRST
#define RTLD_FIRST 0 /* on macOS, this keeps dlsym out of the library's dependencies */
#endif

/* Whether jemalloc, ASan or the like stands in for glibc's allocator. The test uses valloc, since a
 * program that takes the address of malloc seems to have a malloc of its own. */
static inline bool allocator_is_replaced(void) {
  void *libc = dlopen("libc.so.6", RTLD_LAZY | RTLD_NOLOAD);
  return libc && dlsym(libc, "valloc") != dlsym(RTLD_DEFAULT, "valloc");
}

/* dlsym does not see what glibc keeps only for old programs, such as `step`, but the loader binds
 * to that too. Those symbols have glibc's first version, which depends on the CPU. */
static inline bool process_has(const char *name) {
#ifdef __GLIBC__
  static const char *const firsts[] = {"GLIBC_2.2.5", "GLIBC_2.17", "GLIBC_2.4", "GLIBC_2.2",
                                       "GLIBC_2.0"};
  for (size_t i = 0; i < sizeof firsts / sizeof *firsts; i++) {
    if (dlvsym(RTLD_DEFAULT, name, firsts[i])) return true;
  }
#endif
  return dlsym(RTLD_DEFAULT, name) != NULL;
}

/* The start of the file that has the library's symbol, or NULL if no file has it. */
static inline void *home_of(void *library, const char *name) {
  Dl_info info;
  return dladdr(dlsym(library, name), &info) ? info.dli_fbase : NULL;
}

/* The process's symbols come before a library's, so a helper named `step` or `crc32` would lose to
 * them. RTLD_DEEPBIND turns that round, but for `environ`, `std::cerr` and `malloc` too, which then
 * break. So it is used only where a name clashes, and where it would break nothing. */
static inline void *library_open(const char *plan, char *why) {
  const char *entry = next_string(plan), *shared = next_string(entry);
  const char *name = next_string(shared), *clash = NULL;
  for (; *name; name = next_string(name)) {
    if (!clash && process_has(name)) clash = name;
  }
  if (clash && (RTLD_DEEPBIND == 0 || *shared || allocator_is_replaced())) {
    snprintf(why, LIBRARY_WHY_BYTES,
             "its own %.300s would lose to the process's, and cannot be put first while %.300s "
             "stays the process's. Link it with -Wl,-Bsymbolic, or rename that symbol",
             clash, *shared ? shared : "malloc");
    return NULL;
  }
  /* With RTLD_NOW, a missing symbol is an error here and not a crash later. */
  void *library = dlopen(plan, RTLD_NOW | RTLD_LOCAL | RTLD_FIRST | (clash ? RTLD_DEEPBIND : 0));
  if (!library) {
    snprintf(why, LIBRARY_WHY_BYTES, "%s", dlerror());
    return NULL;
  }
  for (name++; *name; name = next_string(name)) {
    const void *home = home_of(library, name);
    if (!home || home == home_of(library, entry)) continue;
    snprintf(why, LIBRARY_WHY_BYTES,
             "it would share its %.300s with a library that is loaded already. Compile it with "
             "-fno-gnu-unique, or hide that symbol with -Wl,--version-script",
             name);
    return NULL;
  }
  return library;
}

static inline library_fn *library_find(void *library, const char *name) {
  void *address = dlsym(library, name);
  library_fn *function; /* ISO C has no cast between the two kinds of pointer */
  memcpy(&function, &address, sizeof function);
  return function;
}

#endif

/* On failure this returns false, and says why. `entry` is NULL if the function is not there. */
static inline bool library_load(const char *plan, library_t *library, char *why) {
  const float_mode_t before = float_mode();
  library->handle = library_open(plan, why);
  library->mode = float_mode();
  set_float_mode(before);
  library->entry = library->handle ? library_find(library->handle, next_string(plan)) : NULL;
  return library->handle != NULL;
}

#endif /* MATHTABLE_LIBRARY_H */
