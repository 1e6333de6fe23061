// A library as `mathtable build` made them under the mark `mathtable functions 1`. Users still have
// such files, so this text must not follow changes in src/.
import { join } from 'node:path';
import { root, scratch, succeed } from './run.mjs';

const C_TYPES = {
  ...{ bool: '_Bool', int8: 'signed char', int16: 'short', int32: 'int' },
  ...{ uint8: 'unsigned char', uint16: 'unsigned short', uint32: 'unsigned' },
};

/** The functions of test/native/plain.c. */
const SIGNATURES = [
  ['complement', 'uint32', { x: 'uint32' }],
  ['mix', 'uint16', { a: 'int8', b: 'uint8', c: 'int16', d: 'uint16' }],
  ['either', 'bool', { a: 'bool', b: 'bool' }],
  ['third', 'uint8', { a: 'int32', b: 'int32', c: 'int32' }],
  ['twice', 'int32', { x: 'int32' }],
  ['abs', 'int32', { x: 'int32' }],
].map(([name, result, types]) => ({
  name,
  operands: Object.entries(types).map(([operand, type]) => ({ name: operand, type })),
  result,
  prototype: `${name}(...)`,
}));

const entry = ({ name, operands }, id) => `
int mathtable_function_${id}(int id, const int *arg, int *res) {
  if (arg[0] != ${operands.length <= 2 ? 2 : 4}) return -2;
  *res = (int)${name}(${operands.map(({ type }, k) => `(${C_TYPES[type]})arg[${k + 1}]`)});
  return 0;
}`;

const SOURCE = `#include "plain.c"
${SIGNATURES.map(entry).join('')}
static int (*const table[])(int, const int *, int *) = {${SIGNATURES.map((_, id) => `mathtable_function_${id}`)}};

const char mathtable_signatures[] = ${JSON.stringify(`mathtable functions 1:${JSON.stringify(SIGNATURES)}`)};

int math_call(int func, const int *arg, int *res) {
  if (!arg || !res) return -3;
  if ((unsigned)func >= sizeof table / sizeof *table) return -1;
  return table[func](func, arg, res);
}`;

export function firstFormatLibrary() {
  const cwd = scratch({ 'old.c': SOURCE });
  const binding = process.platform === 'linux' ? ['-Wl,-Bsymbolic'] : [];
  const flags = ['-shared', '-fPIC', '-fwrapv', '-fno-builtin', ...binding];
  succeed('cc', [...flags, '-I', join(root, 'test', 'native'), 'old.c', '-o', 'old.so'], { cwd });
  return join(cwd, 'old.so');
}
