/* The program in which `mathtable verify` checks a C implementation. Requests come on descriptor 3
 * and replies go to descriptor 4, which leaves the standard streams to the implementation. */
#undef main /* the build renames any main() of the implementation's own */
#define _POSIX_C_SOURCE 200809L

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../mathtable.h"

int main(void) {
  FILE *requests = fdopen(3, "r");
  FILE *replies = fdopen(4, "w");
  if (requests == NULL || replies == NULL) return 2;

  char line[128];
  while (fgets(line, sizeof line, requests) != NULL) {
    char *rest = line;
    const int func = (int)strtol(rest, &rest, 10);
    matharg_t arg;
    arg.argc = (int)strtol(rest, &rest, 10);
    /* Unused operands get a value too, so that reading them goes wrong the same way every time. */
    for (int i = 0; i < 4; i++) {
      arg.arg.arg4[i] = i < arg.argc ? (int)strtol(rest, &rest, 10) : MATHTABLE_UNWRITTEN + i;
    }
    if (strncmp(rest, " argc=", 6) == 0) arg.argc = (int)strtol(rest + 6, NULL, 10);

    int res =
        MATHTABLE_UNWRITTEN; /* defined by the build, which also looks for it in the replies */
    const int status = math_call((mathfunctype_t)func, strcmp(rest, " arg=NULL\n") ? &arg : NULL,
                                 strcmp(rest, " res=NULL\n") ? &res : NULL);
    fprintf(replies, "%d %d\n", status, res);
    fflush(replies); /* the next call may crash */
  }
  return 0;
}
