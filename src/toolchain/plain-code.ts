// Which plain functions the user's C or C++ has, and why the others cannot be taken.
import { resolve } from 'node:path';
import type { Signature } from '../core/int-types';
import { OPTIMISED } from './compiler';
import type { Compiler } from './compiler';
import { definitionsIn } from './definitions';
import type { Definition } from './definitions';
import { CPP_SOURCE, HEADER, isSource } from './inputs';
import { outlineOf } from './outline';
import { signaturesOf } from './signatures';
import type { Unit } from './signatures';
import { ToolFailure } from './tools';

export interface PlainFunction extends Signature {
  /** How to call it: with its namespaces, which `name` has only where it needs them. */
  readonly fullName: string;
  /** Where it is defined; undefined for a function of a compiled file. */
  readonly unit?: Unit;
  readonly isOnlyInline?: boolean;
}

export interface PlainCode {
  readonly functions: readonly PlainFunction[];
  /** The reason against each function that cannot be taken, by name. */
  readonly others: ReadonlyMap<string, string>;
  /** The named files, without the headers that those include. */
  readonly files: readonly string[];
}

const lastName = (name: string): string => name.replace(/.*::/, '');

/** A `.h` file is C if it compiles as C. */
async function unitOf(compiler: Compiler, file: string): Promise<Unit> {
  if (!/\.h$/i.test(file)) return { file, isCpp: CPP_SOURCE.test(file) || HEADER.test(file) };
  const check = (isCpp: boolean): Promise<Unit> =>
    compiler
      .onSource(file, OPTIMISED, ['-w', '-fsyntax-only'], isCpp)
      .then(() => ({ file, isCpp }));
  return check(false).catch(async (error: unknown) => {
    if (!(error instanceof ToolFailure)) throw error;
    return check(true).catch(() => Promise.reject(error));
  });
}

interface Found {
  readonly unit: Unit;
  readonly definition: Definition;
  readonly outcome: Signature | string;
}

async function findAll(compiler: Compiler, files: readonly string[]): Promise<[Found[], string[]]> {
  const found: Found[] = [];
  const included = new Set<string>();
  const headers: string[] = [];
  for (const file of [...files.filter(isSource), ...files.filter((each) => HEADER.test(each))]) {
    if (HEADER.test(file) && included.has(resolve(file))) continue;
    if (HEADER.test(file)) headers.push(file);
    const unit = await unitOf(compiler, file);
    const { output } = await compiler.onSource(file, OPTIMISED, ['-w', '-E'], unit.isCpp);
    const outline = outlineOf(output, unit.isCpp, compiler.folders);
    for (const each of outline.files) included.add(each);
    // A header's functions come again in each file that includes it.
    const earlier = new Set(found.map(({ definition }) => definition.name + definition.place));
    const all = definitionsIn(outline, unit.isCpp).filter(
      ({ name, place }) => name !== 'main' && !earlier.has(name + place),
    );
    const isAlone = (one: Definition): boolean =>
      all.every((other) => other === one || other.name !== one.name);
    const typed = await signaturesOf(
      compiler,
      unit,
      all.filter((each) => !each.reason && isAlone(each)),
    );
    for (const definition of all) {
      const reason = isAlone(definition) ? definition.reason : 'it is overloaded';
      found.push({ unit, definition, outcome: reason ?? typed.get(definition) ?? '' });
    }
  }
  return [found, headers];
}

export async function readPlainCode(
  compiler: Compiler,
  files: readonly string[],
): Promise<PlainCode> {
  const [found, headers] = await findAll(compiler, files);
  const functions: PlainFunction[] = [];
  const others = new Map<string, string>();
  for (const { unit, definition, outcome } of found) {
    const { name: fullName, isOnlyInline } = definition;
    const namesakes = found
      .map((each) => each.definition)
      .filter((each) => lastName(each.name) === lastName(fullName));
    const twins = namesakes.filter((each) => each.name === fullName);
    const name = namesakes.length === twins.length ? lastName(fullName) : fullName;
    if (typeof outcome === 'string') others.set(name, outcome);
    else if (twins.length > 1)
      others.set(name, `it is defined at ${twins.map(({ place }) => place).join(' and at ')}`);
    else functions.push({ ...outcome, name, fullName, unit, isOnlyInline });
  }
  return {
    functions,
    others,
    files: files.filter((file) => !HEADER.test(file) || headers.includes(file)),
  };
}

/** The function that the user means by a name. @throws with the reason if there is none. */
export function functionNamed(
  { functions, others }: PlainCode,
  name: string,
  whose = 'the C',
): PlainFunction {
  const found = functions.find((each) => each.name === name || each.fullName === name);
  if (found) return found;
  const reason = others.get(name) ?? others.get(lastName(name));
  const names = functions.map((each) => each.name).join(', ') || 'none';
  throw new RangeError(
    reason
      ? `${whose}'s ${name} cannot be taken, since ${reason}. ${RULE}`
      : `${whose} defines no function named ${name}; a macro or a method needs a wrapper. It has: ${names}`,
  );
}

export const RULE =
  'A function needs one to four operands and a result, all integers of at most 32 bits.';

/** Such as `f (it takes a pointer), g (it returns a float)`. */
export function withReasons(others: Iterable<readonly [string, string]>): string {
  return Array.from(others, ([name, reason]) => `${name} (${reason})`).join(', ');
}
