/* The harness for plain functions. Their library has the entries. */
#include "harness.h"

static mathtable_entry_fn *entry_of(int id) {
  char name[32];
  snprintf(name, sizeof name, "mathtable_entry_%d", id);
  return (mathtable_entry_fn *)library_find(library.handle, name);
}
