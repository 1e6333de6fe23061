/* A math_call that passes each call on to the user's, where theirs cannot be linked under that
 * name. The build defines MANGLED as its C++ symbol, or LIBRARIES and SYMBOLS as lists of strings.
 */
#include "../mathtable.h"

#ifdef LIBRARIES

/* Libraries are opened by path. Linking would record their sonames, which other files may share. */
#define LIBRARY_MODE (RTLD_LAZY | RTLD_GLOBAL) /* they may need each other */
#include <stdio.h>
#include <stdlib.h>

#include "../node/library.h"

static int (*theirs)(mathfunctype_t, const matharg_t *, int *);

__attribute__((constructor)) static void open_libraries(void) {
  const char *const paths[] = {LIBRARIES, NULL}, *const symbols[] = {SYMBOLS, NULL};
  char why[LIBRARY_WHY_BYTES];
  library_fn *found = NULL;
  for (const char *const *path = paths; *path; path++) {
    void *library = library_open(*path, false, why);
    if (library == NULL) {
      fprintf(stderr, "%s\n", why);
      _Exit(2);
    }
    for (int i = 0; symbols[i] && !found; i++) found = library_find(library, symbols[i]);
  }
  theirs = (int (*)(mathfunctype_t, const matharg_t *, int *))found;
  if (theirs) return;
  fputs("it does not export math_call\n", stderr);
  _Exit(2);
}

#else

int MANGLED(mathfunctype_t func, const matharg_t *arg, int *res);
#define theirs MANGLED

#endif

int math_call(mathfunctype_t func, const matharg_t *arg, int *res) {
  return theirs(func, arg, res);
}
