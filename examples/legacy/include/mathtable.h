/* A header that has grown a fifth function. */
#ifndef MATHTABLE_H
#define MATHTABLE_H

typedef enum { ADD, SUB, MULT, SLOPE, MOD, MAX_FUNC_ID } mathfunctype_t;

typedef struct {
  int argc;
  union {
    int arg2[2];
    int arg4[4];
  } arg;
} matharg_t;

/* Returns 0 for success and 1 for any failure. */
extern int math_call(mathfunctype_t, const matharg_t *arg, int *res);

#endif
