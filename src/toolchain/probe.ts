// Asks the compiler what the definitions in one file really are. A probe for each is put at the end of
// the file, and the answers are read from the assembly, so nothing has to run.
import { readFileSync } from 'node:fs';
import type { HandleType } from '../core/signature';
import { TYPES } from '../core/value-types';
import type { TypeName } from '../core/value-types';
import { readAssembly, UNREAD } from './assembly';
import type { Assembly } from './assembly';
import { OPTIMISED } from './compiler';
import type { Compiler } from './compiler';
import type { Definition } from './definitions';
import { isMarked, markOf, withoutRefused } from './refused';
import { isWord, spelling } from './tokens';
import { ToolFailure } from './tools';
import { TypeNames } from './type-names';
import { extended, outOfLine } from './unit';
import type { Unit } from './unit';

/** A type that can be taken. */
export interface ProbedType {
  readonly type: TypeName | 'void';
  /** `isChar` if it points to plain `char`, and so may be text. */
  readonly pointer?: { readonly isConst: boolean; readonly isChar: boolean };
  readonly handle?: HandleType;
  readonly isSize?: boolean;
  /** For an enum. */
  readonly enumerators?: readonly bigint[];
  /** What stands in the brackets of an array, as in `key[static 16]`: its value if that is a constant. */
  readonly bound?: number | string | undefined;
}

export interface Probed {
  /** Its name in the assembly. */
  readonly symbol: string;
  /** The result and then each operand. A string names a type that cannot be taken. */
  readonly types: readonly (ProbedType | string)[];
  /** For each of those, whether it points to something `const`. */
  readonly pointsToConst: readonly boolean[];
}

export interface ProbedUnit {
  /** A string says why the compiler would not take the probe. */
  readonly answers: ReadonlyMap<Definition, Probed | string>;
  readonly assembly: Assembly;
}

/** The kinds in native/toolchain/types.h, by the second hexadecimal digit of a code. */
const KINDS = ['', 'uint', 'int', 'float', 'bool', 'void', 'char'];
export const [OTHER_POINTER, METHOD] = ['a pointer to something that is no number', 'a method'];
const OTHER_KINDS = [OTHER_POINTER, 'a reference', METHOD, 'a struct'];
const [POINTER, CONST] = [0x1000, 0x2000];

export const READABLE_ASSEMBLY = ['-w', '-fno-lto', '-g1', '-fno-verbose-asm', '-S'];
const AS_WRITTEN = ['-U_FORTIFY_SOURCE', '-fno-builtin', '-fno-sanitize=all', '-fPIC'];

/**
 * The macros are those of an optimised build, though nothing may be optimised away. With those macros
 * gcc's intrinsics need some optimisation, so that is the second try.
 */
const LEVELS = [
  ['-O0', '-D__OPTIMIZE__'],
  ['-O1', '-fno-inline'],
] as const;

export async function assemblyOf(compiler: Compiler, source: string): Promise<string> {
  const path = compiler.workspace.write('unit.s', '');
  const compile = (level: readonly string[]): Promise<unknown> =>
    compiler.onSource(source, OPTIMISED, [
      ...level,
      ...AS_WRITTEN,
      ...READABLE_ASSEMBLY,
      '-o',
      path,
    ]);
  await compile(LEVELS[0]).catch((error: unknown) => {
    if (!(error instanceof ToolFailure) || isMarked(error.message)) throw error;
    return compile(LEVELS[1]);
  });
  return readFileSync(path, 'utf8');
}

function typeOf(code: number): ProbedType | string {
  const [digit, bits] = [(code >> 8) & 0xf, 8 * (code & 0xff)];
  const kind = KINDS[digit];
  if (kind === undefined)
    return OTHER_KINDS[digit - KINDS.length] ?? 'something that is no plain number';
  const isPointer = (code & POINTER) !== 0;
  const isBytes = kind === 'char' || (kind === 'void' && isPointer);
  const type = isBytes ? 'uint8' : kind === 'bool' || kind === 'void' ? kind : `${kind}${bits}`;
  if (type !== 'void' && !Object.hasOwn(TYPES, type)) {
    if (kind !== 'float') return `a ${bits}-bit integer`;
    return bits > 64 ? 'a long double' : 'a float of an unusual size';
  }
  const pointer = { isConst: (code & CONST) !== 0, isChar: kind === 'char' };
  return { type: type as TypeName | 'void', ...(isPointer && { pointer }) };
}

/** C or C++ for the type of the result, and then for that of each operand. */
function typeTexts({ name, operands }: Definition, address: string, isCpp: boolean): string[] {
  if (isCpp)
    return [name, ...operands].map((_, position) => `MATHTABLE_PART(::${name}, ${position})`);
  const names = operands.map((operand) => operand.name ?? '');
  // An operand may have the function's own name, and so hide it. The comma drops any `_Atomic`.
  const values = [`${address}(${names.join()})`, ...names.map((each) => `((void)0, ${each})`)];
  return values.map((value) => `__typeof__(${value})`);
}

/** Defines `mathtable_address_<i>`, which makes the compiler emit the function, and shows its symbol. */
export function addressText({ name, isOnlyInline }: Definition, i: number, isCpp: boolean): string {
  const pointer = isCpp
    ? `extern "C" { auto mathtable_address_${i} = &::${name}; }`
    : `__typeof__(${name}) *mathtable_address_${i} = &${name};`;
  return `${markOf(i)}\n${isOnlyInline ? outOfLine(name) : ''} ${pointer}`;
}

/** In C the probe has the function's own parameter list, so that it can ask for each one's type. */
function probeOf(definition: Definition, i: number, isCpp: boolean, names: TypeNames): string {
  const { name, operands, list } = definition;
  const address = `mathtable_address_${i}`;
  const statements = typeTexts(definition, address, isCpp).flatMap((type, position) => {
    const { tokens = [], name: operand } = operands[position - 1] ?? {};
    const own = `mathtable_type_${position}`;
    const halves = names.enumerators(tokens, operand).flatMap((member) => {
      const value = `(long long)${isCpp ? `mathtable_types::Bare<${own}>::type::` : ''}${member}`;
      return [`(int)(${value} >> 32)`, `(int)${value}`];
    });
    const bound = spelling(names.bound(tokens, operand));
    // In C++ the probe is outside the function's scope, where a name may mean something else.
    const isInScope =
      !isCpp ||
      !/\b[A-Za-z_]/.test(bound) ||
      (!name.includes('::') && !operands.some((each) => each.name === bound));
    const constant = isInScope && /\w/.test(bound) ? `MATHTABLE_CONSTANT(${bound})` : '-1';
    const numbers = [`MATHTABLE_TYPE(${own})`, constant, ...halves];
    return [
      `typedef ${type} ${own};`,
      isCpp ? '' : `typedef MATHTABLE_ELEMENT(${own}) ${own}_element;`,
      ...numbers.map((each) => `MATHTABLE_SAY("${i} ${position}", ${each});`),
    ];
  });
  const head = isCpp ? '()' : list.map(({ text }) => text).join(' ');
  return `${addressText(definition, i, isCpp)} void mathtable_probe_${i}${head} { ${statements.join(' ')} }`;
}

/** The numbers that MATHTABLE_SAY wrote, by their labels. */
export function numbersIn(assembly: string): Map<string, number[]> {
  const numbers = new Map<string, number[]>();
  for (const [, key = '', value] of assembly.matchAll(/"mathtable (\d+ \d+) [$#]?(-?\d+)"/g))
    numbers.set(key, [...(numbers.get(key) ?? []), Number(value)]);
  return numbers;
}

function answersIn(
  text: string,
  { symbols }: Assembly,
  definitions: readonly Definition[],
  names: TypeNames,
): Map<Definition, Probed> {
  const numbers = numbersIn(text);
  return new Map(
    definitions.map((definition, i) => {
      const types = [undefined, ...definition.operands].map((operand, position) => {
        const [code, constant = -1, ...halves] = numbers.get(`${i} ${position}`) ?? [];
        if (code === undefined)
          throw new Error(
            `the compiler's output for -S does not say what types ${definition.name} has. Name gcc or clang in CC and CXX.`,
          );
        const type = typeOf(code);
        if (typeof type === 'string' || !operand) return type;
        const enumerators = halves.flatMap((high, k) =>
          k % 2 === 0 ? (BigInt(high | 0) << 32n) + BigInt((halves[k + 1] ?? 0) >>> 0) : [],
        );
        const { tokens, name } = operand;
        const bound = constant >= 0 ? constant : spelling(names.bound(tokens, name)) || undefined;
        return { ...type, enumerators, bound, isSize: names.isSize(tokens, name) };
      });
      const [symbol = UNREAD] = symbols.get(`mathtable_address_${i}`)?.uses ?? [];
      const pointsToConst = types.map(
        (_, at) => ((numbers.get(`${i} ${at}`)?.[0] ?? 0) & CONST) !== 0,
      );
      return [definition, { symbol, types, pointsToConst }];
    }),
  );
}

function reasonIn(message: string, { file, line }: Definition): string {
  if (/overload|unable to deduce|cannot deduce|incompatible initializer/.test(message))
    return 'it is overloaded';
  if (/private|protected/.test(message)) return 'it is private';
  if (/immediate function|consteval/.test(message)) return 'it is consteval';
  if (/constructor|destructor/.test(message)) return 'it is a method';
  return `its definition at ${file}:${line} could not be read: ${message}`;
}

export async function probe(
  compiler: Compiler,
  unit: Unit,
  definitions: readonly Definition[],
): Promise<ProbedUnit> {
  const names = new TypeNames(unit.tokens);
  const [{ answers, assembly }, refused] = await withoutRefused(definitions, async (kept) => {
    const words = kept.flatMap(({ name, list }) => [
      ...name.split('::'),
      ...list.map(({ text }) => text),
    ]);
    const probes = kept.map((each, i) => probeOf(each, i, unit.isCpp, names));
    const output = await assemblyOf(
      compiler,
      extended(compiler, unit, words.filter(isWord), probes),
    );
    const assembly = readAssembly(output, await compiler.symbolPrefix(), unit.preprocessed);
    return { answers: answersIn(output, assembly, kept, names), assembly };
  });
  const reasons = Array.from(refused, ([each, error]) => [each, reasonIn(error, each)] as const);
  return { answers: new Map<Definition, Probed | string>([...answers, ...reasons]), assembly };
}
