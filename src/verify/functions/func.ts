// A function to check. Its cases, its shrinking and its sweep all follow from this.
import { givenOperands } from '../../core/signature';
import type { Signature } from '../../core/signature';
import type { Scalar } from '../../core/value-types';
import type { Probed } from '../../toolchain/probe';
import type { Variable } from '../../toolchain/state';
import { lengthOf } from '../values/value';
import type { Domain } from '../values/domain';
import type { Random } from '../values/random';
import type { Value } from '../values/value';
import { domainOf } from '../values/domains';
import type { Call } from './call';

export interface Operand {
  readonly name: string;
  readonly domain: Domain;
  /** Whether it points to plain `char`, and so may be text though it has a length. */
  readonly isChars?: boolean | undefined;
  /** For an array: the C operand that says how long it is. */
  readonly lengthName?: string | undefined;
  /** For an array that shares that length with another: the other's place among the operands. */
  readonly lengthFrom?: number | undefined;
}

export interface Func {
  readonly id: number;
  /** Its id as text, if no name is known. */
  readonly name: string;
  /** The signature of its blocks. The operands are its first columns. */
  readonly signature: Signature;
  readonly operands: readonly Operand[];
  /** The values of any columns after those, which are the same in every call. */
  readonly fixedColumns: readonly number[];
  /** The results that mean success. Any other is a refusal. */
  readonly ok?: { readonly min: Scalar; readonly max: Scalar; readonly text: string } | undefined;
  /** The places of the arrays whose written elements the result counts. */
  readonly written?: readonly number[];
  /** The lines of the original that it can reach, each as `path:line`. */
  readonly lines?: (() => Set<string>) | undefined;
  /** The variables that the port keeps state in, where its source shows that. */
  readonly portState: readonly string[];
  /** Its state: the variables that it reads, and that some function changes. */
  readonly variables: readonly Variable[];
  /**
   * Set if a port that never gives a result of the right kind is taken to have another shape, and is
   * listed rather than failed. Says so for the report, with what the port threw if it did.
   */
  readonly misshapenReason?: ((thrown: string | undefined) => string) | undefined;
}

/** `probed` has the compiler's type of the result and then of each operand, which shows the enums. */
export function operandsOf(signature: Signature, probed: Probed['types'] = []): Operand[] {
  const given = givenOperands(signature);
  return given.map((parameter) => {
    const { name, array } = parameter;
    const length = signature.operands.find((each) => each.name === array?.length);
    const owner = given.findIndex((each) => each.name === length?.lengthOf && each !== parameter);
    const type = probed[1 + signature.operands.indexOf(parameter)];
    const domain = domainOf(signature, parameter, typeof type === 'object' ? type.enumerators : []);
    const lengths = { lengthName: length?.name, lengthFrom: owner < 0 ? undefined : owner };
    return { name, domain, ...lengths, isChars: typeof type === 'object' && type.pointer?.isChar };
  });
}

export const hasState = ({ variables }: Func): boolean => variables.length > 0;

export const hasArrays = ({ operands }: Func): boolean =>
  operands.some(({ domain }) => domain.extent.lengths !== undefined);

export const isNarrowed = ({ operands }: Func): boolean =>
  operands.some(({ domain }) => domain.extent.rangeText !== undefined);

export function inputCount({ operands }: Func): number {
  return operands.reduce((product, { domain }) => product * domain.extent.size, 1);
}

export const drawArgs = ({ operands }: Func, random: Random): Value[] =>
  operands.map(({ domain }) => domain.draw(random));

export function holdsAll({ operands }: Func, args: readonly Value[]): boolean {
  return args.every((value, k) => operands[k]?.domain.holds(value) ?? true);
}

/** Whether the call is well formed, and within the ranges. */
export const isInput = (func: Func, { args, misuse }: Call): boolean =>
  !misuse && args.length === func.operands.length && holdsAll(func, args);

/** Where arrays share one length operand, cuts or repeats each to the length of the one that it follows. */
export function withEqualLengths({ operands }: Func, args: readonly Value[]): readonly Value[] {
  if (operands.every(({ lengthFrom }) => lengthFrom === undefined)) return args;
  return operands.map(({ domain, lengthFrom }, k) => {
    const value = args[k] as Value;
    if (lengthFrom === undefined) return value;
    const length = lengthOf(args[lengthFrom] as Value);
    return lengthOf(value) === length ? value : domain.fit(value, length);
  });
}
