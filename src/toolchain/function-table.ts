// Writes a real function table, with a math_call, around plain functions. From there on they run as
// any other table does.
import { entryName, SIGNATURES_MARK } from '../addon/signatures';
import { argcFor } from '../core/int-types';
import type { IntTypeName } from '../core/int-types';
import { MathStatus } from '../core/statuses';
import type { Compiler } from './compiler';
import { HEADER } from './inputs';
import type { PlainFunction } from './plain-code';
import { extended } from './signatures';

const C_TYPES: Record<IntTypeName, string> = {
  ...{ bool: '_Bool', int8: 'signed char', int16: 'short', int32: 'int' },
  ...{ uint8: 'unsigned char', uint16: 'unsigned short', uint32: 'unsigned' },
};

export interface TableFunction extends PlainFunction {
  readonly id: number;
}

/** What to build in place of the user's files, and how. */
export interface FunctionTable {
  readonly files: readonly string[];
  /** The source with math_call, which is compiled as our own. */
  readonly table: string;
  readonly flags: readonly string[];
  readonly exported: readonly string[];
}

/** An entry has math_call's type. It sees `matharg_t` as ints, since `ADD` may be the user's name. */
function entry(func: TableFunction, callee = func.fullName): string {
  const isCpp = func.unit?.isCpp;
  const operands = func.operands.map(({ type }, k) => {
    const value = `(${isCpp && type === 'bool' ? 'bool' : C_TYPES[type]})mathtable_arg[${k + 1}]`;
    return isCpp ? `static_cast<MATHTABLE_PART(::${callee}, ${k + 1})>(${value})` : value;
  });
  return `${func.isOnlyInline ? `extern __typeof__(${callee}) ${callee} __attribute__((weak));` : ''}
${isCpp ? 'extern "C" ' : ''}int ${entryName(func.id)}(int mathtable_id, const int *mathtable_arg, int *mathtable_res) {
  if (mathtable_arg[0] != ${argcFor(operands.length)}) return ${MathStatus.BAD_ARGC};
  *mathtable_res = (int)${isCpp ? '::' : ''}${callee}(${operands.join(', ')});
  return 0;
}`;
}

/** A compiled function is declared with the C's types, under a name that no header has. */
function compiledEntry(func: TableFunction): string {
  const callee = `theirs_${func.id}`;
  const types = func.operands.map(({ type }) => C_TYPES[type]).join(', ');
  const symbol = `SYMBOL(__USER_LABEL_PREFIX__, ${JSON.stringify(func.fullName)})`;
  return `${C_TYPES[func.result]} ${callee}(${types}) __asm__(${symbol});${entry(func, callee)}`;
}

function tableSource(functions: readonly TableFunction[]): string {
  const signatures = functions.map(({ name, operands, result, prototype }) => ({
    name,
    operands,
    result,
    prototype,
  }));
  const entries = functions.map(({ id }) => entryName(id));
  return `#include "mathtable.h"
#define TEXT_OF(x) #x
#define SYMBOL(prefix, name) TEXT_OF(prefix) name
typedef int entry_t(int, const int *, int *);
entry_t ${entries.join(', ')};
${functions.map((func) => (func.unit ? '' : compiledEntry(func))).join('\n')}
static entry_t *const table[] = {${functions.map(({ id }) => `[${id}] = ${entryName(id)}`).join(', ')}};

const char mathtable_signatures[] = ${JSON.stringify(SIGNATURES_MARK + JSON.stringify(signatures))};

int math_call(mathfunctype_t func, const matharg_t *arg, int *res) {
  if (!arg || !res) return ${MathStatus.NULL_POINTER};
  if ((unsigned)func >= sizeof table / sizeof *table || !table[func]) return ${MathStatus.BAD_FUNCTION};
  return table[func](func, (const int *)arg, res);
}
`;
}

export function writeFunctionTable(
  compiler: Compiler,
  files: readonly string[],
  functions: readonly TableFunction[],
): FunctionTable {
  const withEntries = files.flatMap((file) => {
    const own = functions.filter(({ unit }) => unit?.file === file);
    const unit = own[0]?.unit;
    if (!unit) return HEADER.test(file) ? [] : [file];
    const entries = own.map((func) => entry(func));
    return [
      extended(
        compiler,
        unit,
        own.map(({ fullName }) => fullName),
        entries,
      ),
    ];
  });
  const names = functions
    .filter(({ unit }) => unit)
    .map(({ fullName }) => fullName)
    .filter((name) => !name.includes('::'));
  return {
    files: withEntries,
    table: compiler.workspace.write('table.c', tableSource(functions)),
    flags: [
      ...['-ffunction-sections', '-fdata-sections'], // so that what cannot be reached may be missing
      ...names.map((name) => `-fno-builtin-${name}`), // or the compiler's own `abs` would be called
      '-fno-semantic-interposition', // lets an entry inline its function
    ],
    exported: [
      'math_call',
      'mathtable_signatures',
      ...functions.map(({ id }) => entryName(id)),
      ...names,
    ],
  };
}
