// Follows the original's comparisons: where one side of a comparison seems to come from the call, the other
// is put in its place. That finds magic numbers, and mends a checksum or a length that a change has spoilt.
import type { Func, Operand } from '../functions/func';
import type { Random } from '../values/random';
import { bytesIn, isInteger, isScalar } from '../values/value';
import type { Value } from '../values/value';
import { outputsOf, resized } from './capacity';
import { spellings, spliced, widthOf } from './mutate-bytes';

/** The two sides of a comparison, which were not equal. */
export type Sides = readonly [bigint, bigint];

/** An array is made no longer than this to satisfy a comparison. */
const LONGEST_WANTED = 2 ** 17;

/** Code often looks a character up in a table, where no comparison shows that it wants a digit or a letter. */
const LIKELY_BYTES = [...Buffer.from('1a')];

/** Each way to put `wanted` in the place of `old`. They are made only when picked, since values may be long. */
function waysIn(
  operand: Operand,
  value: Value,
  [old, wanted]: Sides,
  random: Random,
): (() => Value)[] {
  const { domain } = operand;
  // The same step may do, if what was compared is a part of the number, or a sum with it.
  if (isScalar(value))
    return isInteger(value) ? [() => domain.fit(BigInt(value) + wanted - old)] : [];
  const isLength = value.length === Number(old) && wanted <= LONGEST_WANTED;
  const ways = isLength ? [() => resized(operand, value, Number(wanted))] : [];
  const bytes = bytesIn(value);
  const from = random.between(0, bytes.length);
  const width = Math.max(widthOf(old), widthOf(wanted));
  for (const [i, found] of spellings(old, width).entries()) {
    const at = Math.max(bytes.indexOf(found, from), bytes.lastIndexOf(found, from));
    const added = (): Buffer => spellings(wanted, width, found.length)[i] as Buffer;
    if (at >= 0) ways.push(() => domain.fromBytes(spliced(bytes, [at, found.length, added()])));
  }
  return ways;
}

/** Each way to make the two sides equal, or `nudge` apart. */
export function substitutions(
  { operands }: Func,
  args: readonly Value[],
  [left, right]: Sides,
  random: Random,
  nudge = 0,
): (() => Value[])[] {
  const swaps: Sides[] = [
    [left, right + BigInt(nudge)],
    [right, left + BigInt(nudge)],
  ];
  return operands.flatMap((operand, k) =>
    swaps
      .flatMap((sides) => waysIn(operand, args[k] as Value, sides, random))
      .map((way) => () => args.with(k, way())),
  );
}

export function* everySubstitution(
  func: Func,
  args: readonly Value[],
  comparisons: readonly Sides[],
  random: Random,
): Generator<Value[]> {
  for (const sides of comparisons)
    for (const nudge of [0, 1, -1])
      for (const way of substitutions(func, args, sides, random, nudge)) yield way();
}

/** A few bytes at every place, since nothing says at which the code gave up. */
export function* everyPlace(func: Func, args: readonly Value[], last?: Sides): Generator<Value[]> {
  const compared = (last ?? []).map(Number).filter((side) => side >= -128 && side < 256);
  for (const [k, { domain }] of func.operands.entries()) {
    const value = args[k] as Value;
    if (isScalar(value) || outputsOf(func).includes(k)) continue;
    const bytes = bytesIn(value);
    for (const byte of new Set([...compared, ...LIKELY_BYTES]))
      for (let at = 0; at <= bytes.length; at++)
        yield args.with(k, domain.fromBytes(spliced(bytes, [at, 1, [byte]])));
  }
}
