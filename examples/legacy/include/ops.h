#ifndef OPS_H
#define OPS_H

typedef int op_t(const int *v, int *res);

op_t op_add, op_sub, op_mult, op_slope, op_mod;

#endif
