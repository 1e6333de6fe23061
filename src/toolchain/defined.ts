// The functions that the user's files define, and finding one by the name that the user gave.
import type { Signature } from '../core/signature';
import type { Definition } from './definitions';
import type { Variable } from './state';
import type { Unit } from './unit';

/** A function that the files define. */
export interface Defined {
  /** With its namespaces, or its file, only where it needs them. */
  readonly name: string;
  readonly fullName: string;
  readonly signature?: Signature | undefined;
  /** For one whose only effect is on state, such as `void seed(int)`. `verify` takes it if the port has it. */
  readonly asSetter?: Signature;
  /** Why it has no signature. */
  readonly reason?: string | undefined;
  /** Whether nobody would port it: it is `main`, or `static` in a source file. */
  readonly isInternal?: boolean;
  /** The rest is known only of a function with source. */
  readonly source?: Source;
  /** For each operand that is an enum, by name. */
  readonly enumerators?: ReadonlyMap<string, readonly bigint[]>;
  readonly variables?: readonly Variable[];
  /** The symbols that it can reach, and that none of the sources defines. */
  readonly outside?: readonly string[];
}

export interface Source {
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
}

export const lastName = (name: string): string => name.replace(/.*:/, '');

export const isTaken = (each: Defined): each is PlainFunction => each.signature !== undefined;

/** @throws {RangeError} if there is none of this name, listing those that there are. */
export function definedNamed(
  { defined }: Pick<PlainCode, 'defined'>,
  name: string,
  whose = 'the C',
): Defined {
  const found =
    defined.find((each) => each.name === name) ?? defined.find((each) => each.fullName === name);
  if (found) return found;
  const names =
    defined
      .filter(isTaken)
      .map((each) => each.name)
      .join(', ') || 'none';
  throw new RangeError(
    `${whose} defines no function named ${name}; a macro needs a wrapper. It has: ${names}`,
  );
}

/** @throws {RangeError} also if it cannot be taken, with the reason. */
export function functionNamed(
  code: Pick<PlainCode, 'defined'>,
  name: string,
  whose = 'the C',
): PlainFunction {
  const found = definedNamed(code, name, whose);
  if (isTaken(found)) return found;
  throw new RangeError(
    `${whose}'s ${name} cannot be taken, since ${found.reason ?? ''}.${adviceFor(found)}`,
  );
}

/** The function that `--init` names. */
export function initNamed(
  code: Pick<PlainCode, 'defined'>,
  name: string,
  whose = 'the C',
): Defined {
  const found = definedNamed(code, name, whose);
  if (found.source?.definition.operands.length === 0) return found;
  throw new RangeError(
    `--init ${name} must name a function without operands. Write one that calls it: void setup(void) { ${name}(…); }`,
  );
}

export const RULE =
  'Operands may be integers, floats, arrays of those and text, and the result a number. ' +
  'Anything else needs a wrapper, as in: uint32_t next_of(uint64_t seed) { rng_t rng = {seed}; return next(&rng); }';

export function adviceFor({ reason = '' }: Pick<Defined, 'reason'>): string {
  return reason.includes('--size') ? '' : ` ${RULE}`;
}

/** Such as `f (it takes a struct), g (it is a template)`. */
export function withReasons(others: readonly Pick<Defined, 'name' | 'reason'>[]): string {
  return others.map(({ name, reason = '' }) => `${name} (${reason})`).join(', ');
}
