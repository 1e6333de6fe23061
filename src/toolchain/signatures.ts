// Asks the compiler what the types of some definitions really are. native/toolchain/types.h makes
// each type one character of an array, which is read from the object file, so nothing has to run.
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { IntTypeName, Signature } from '../core/int-types';
import { NATIVE, OPTIMISED } from './compiler';
import type { Compiler } from './compiler';
import type { Definition } from './definitions';
import { ToolFailure } from './tools';

/** A file that is compiled on its own. */
export interface Unit {
  readonly file: string;
  readonly isCpp: boolean;
}

const TYPES: Partial<Record<string, IntTypeName>> = {
  ...{ b: 'bool', A: 'int8', B: 'int16', D: 'int32' },
  ...{ 1: 'uint8', 2: 'uint16', 4: 'uint32' },
} as const;

const OTHERS: Partial<Record<string, string>> = {
  w: 'a 64-bit integer',
  f: 'a float',
  v: 'nothing',
};

const MARK = 'mathtable types:';

/** Writes a source that has the unit's code, and then these lines, which can see its statics. */
export function extended(
  { workspace }: Compiler,
  { file, isCpp }: Unit,
  names: readonly string[],
  lines: readonly string[],
): string {
  const include = (path: string): string => `#include "${resolve(path)}"`;
  const head = [include(file), include(join(NATIVE, 'toolchain', 'types.h'))];
  const plain = names.flatMap((name) => name.split('::')).map((name) => `#undef ${name}`);
  return workspace.write(
    isCpp ? 'unit.cpp' : 'unit.c',
    [...head, ...plain, ...lines, ''].join('\n'),
  );
}

/** A character for the result of each definition, and then one for each of its operands. */
async function typeCodes(
  compiler: Compiler,
  unit: Unit,
  all: readonly Definition[],
): Promise<string> {
  const rows = all.map(({ name, resultType, operands }, i) => {
    const types = [resultType, ...operands.map(({ type }) => type)].map((type, position) =>
      unit.isCpp ? `MATHTABLE_PART(::${name}, ${position})` : type,
    );
    const codes = types.map((type) => `MATHTABLE_TYPE(${type}),`);
    return `#line 1 "mathtable-function-${i}"\n${codes.join(' ')}`;
  });
  const array = `__attribute__((used)) const char mathtable_codes[] = {${Buffer.from(MARK).join()},`;
  const source = extended(
    compiler,
    unit,
    all.map(({ name }) => name),
    [array, ...rows, '0};'],
  );
  const [object = ''] = await compiler.compile([source], OPTIMISED, ['-w', '-O0']);
  const bytes = readFileSync(object);
  const start = bytes.indexOf(MARK) + MARK.length;
  return bytes.toString('latin1', start, bytes.indexOf(0, start));
}

function signatureOf({ name, operands, prototype }: Definition, codes: string): Signature | string {
  const odd = Array.from(codes).findIndex((code) => !TYPES[code]);
  if (odd >= 0) {
    const what = OTHERS[codes.charAt(odd)] ?? 'a pointer or a struct';
    return `it ${odd === 0 ? 'returns' : 'takes'} ${what}`;
  }
  const typeAt = (position: number): IntTypeName => TYPES[codes.charAt(position)] as IntTypeName;
  const typed = operands.map((operand, k) => ({ name: operand.name, type: typeAt(k + 1) }));
  return { name, operands: typed, result: typeAt(0), prototype };
}

/** The signature of each definition, or the reason why it cannot be taken. */
export async function signaturesOf(
  compiler: Compiler,
  unit: Unit,
  definitions: readonly Definition[],
): Promise<Map<Definition, Signature | string>> {
  if (definitions.length === 0) return new Map();
  let codes: string;
  try {
    codes = await typeCodes(compiler, unit, definitions);
  } catch (error) {
    // Such as an overload or a method. The compiler's messages name the rows that it could not take.
    const messages = error instanceof ToolFailure ? error.message : '';
    const bad = definitions.filter((_, i) => messages.includes(`mathtable-function-${i}:`));
    if (bad.length === 0) throw error;
    const rest = await signaturesOf(
      compiler,
      unit,
      definitions.filter((each) => !bad.includes(each)),
    );
    const reason = unit.isCpp ? 'it is an overload or a method' : 'its types could not be read';
    return new Map([...rest, ...bad.map((each) => [each, reason] as const)]);
  }
  let end = 0;
  return new Map(
    definitions.map((each) => {
      const own = codes.slice(end, (end += 1 + each.operands.length));
      return [each, signatureOf(each, own)];
    }),
  );
}
