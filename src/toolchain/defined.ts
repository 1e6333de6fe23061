// The functions that the user's files define, and finding one by the name that the user gave.
import { listed } from '../core/listed';
import type { Signature } from '../core/signature';
import type { Definition } from './definitions';
import type { Probed } from './probe';
import type { Variable } from './state';
import type { Unit } from './unit';

/** A function that the files define. */
export interface Defined {
  /** With its namespaces, or its file, only where it needs them. */
  readonly name: string;
  readonly fullName: string;
  readonly signature?: Signature | undefined;
  /** The signature of a function that only changes state, such as `void seed(int)`. Only `verify` takes those. */
  readonly asSetter?: Signature;
  /** Why it has no signature. */
  readonly reason?: string | undefined;
  /** Whether a `--size` is all that it lacks. */
  readonly needsSize?: boolean | undefined;
  /** Whether nobody would port it: it is `main`, or `static` in a source file. */
  readonly isInternal?: boolean;
  /** The rest is known only of a function with source. */
  readonly source?: Source;
  /** The values of `--size` that went to it. */
  readonly sizes?: readonly string[];
  readonly variables?: readonly Variable[];
  /** Something that it or an init can reach, and that might change a file. */
  readonly risk?: string | undefined;
  /** The symbols that it can reach, and that none of the sources defines. */
  readonly outside?: readonly string[];
  /** The `static` variables and tables that it can reach. */
  readonly statics?: readonly string[];
  /** For `new_NAME`: C for the size of its struct, in the source's own language and in plain C. */
  readonly structSize?: { readonly inSource: string; readonly inC: string };
  /** The lines of the user's files that it can reach, each as `path:line`. */
  readonly lines?: () => Set<string>;
}

export interface Source extends Omit<Probed, 'symbol'> {
  readonly unit: Unit;
  readonly definition: Definition;
  /** Its name to the linker, if other files can see it. */
  readonly symbol: string | undefined;
}

export interface PlainFunction extends Defined {
  readonly signature: Signature;
}

export interface PlainCode {
  readonly defined: readonly Defined[];
  /** The named files, without the headers that those include. */
  readonly files: readonly string[];
  /** The real path of every file of the user's that was read. */
  readonly read: ReadonlySet<string>;
  /** The user's lines, after the preprocessor. */
  readonly text: string;
  /** Set for a library that `build` made, whose functions have no source. */
  readonly format?: number;
}

export const publicFirst = <T extends Pick<Defined, 'isInternal'>>(all: readonly T[]): T[] =>
  all.toSorted((a, b) => Number(a.isInternal ?? false) - Number(b.isInternal ?? false));

export const lastName = (name: string): string => name.replace(/.*:/, '');

export const isTaken = (each: Defined): each is PlainFunction => each.signature !== undefined;

/** @throws {RangeError} if there is none of this name, listing those that there are. */
function definedNamed(defined: readonly Defined[], name: string): Defined {
  const found =
    defined.find((each) => each.name === name) ?? defined.find((each) => each.fullName === name);
  if (found) return found;
  const names = listed(defined.filter(isTaken).map((each) => each.name));
  throw new RangeError(
    `the C defines no function named ${name}; a macro needs a wrapper, and so does a function with no source. It has: ${names}`,
  );
}

/** @throws {RangeError} also if it cannot be taken, with the reason. */
export function functionNamed(
  defined: readonly Defined[],
  name: string,
  rule = RULE,
): PlainFunction {
  const found = definedNamed(defined, name);
  if (isTaken(found)) return found;
  const advice = found.needsSize ? '' : ` ${rule}`;
  throw new RangeError(`the C's ${name} cannot be taken, since ${found.reason ?? ''}.${advice}`);
}

/** The function that `--init` names. */
export function initNamed(defined: readonly Defined[], name: string): Defined {
  const found = definedNamed(defined, name);
  if (found.source?.definition.operands.length === 0) return found;
  throw new RangeError(
    `--init ${name} must name a function without operands. Write one that calls it: void setup(void) { ${name}(…); }`,
  );
}

/** A sentence for each `--size` that went to none of these functions. */
export function unusedSizes(sizes: readonly string[], chosen: readonly Defined[]): string[] {
  return sizes
    .filter((text) => !chosen.some((each) => each.sizes?.includes(text)))
    .map(
      (text) =>
        `--size ${text} went to none of the chosen functions. If it is meant for one, give that name, as in FUNC.POINTER=N`,
    );
}

export const RULE =
  'Operands may be integers, floats, arrays of those and text, and the result a number. ' +
  'Anything else needs a wrapper, as in: uint32_t next_of(uint64_t seed) { rng_t rng = {seed}; return next(&rng); } ' +
  'or, for a result of text: void name_of(int id, char out[32]) { strncpy(out, name(id), 32); }';

/** A line for each of the first few, such as `f (it takes a struct)`. */
export function withReasons(
  others: readonly Pick<Defined, 'name' | 'reason'>[],
  indent: number,
): string {
  const lines = others.map(({ name, reason = '' }) => `${name} (${reason})`);
  return listed(lines, `,\n${' '.repeat(indent)}`, '. Give --func for the reason against one');
}
