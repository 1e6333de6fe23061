// A codec that is told the size of its output refuses a long input, unless that size is larger still.
// Lengths that are drawn apart seldom are, so such calls are made a second time, with a larger output.
import { givenOperands } from '../../core/signature';
import type { Func } from '../functions/func';
import { lengthOf } from '../values/value';
import type { Value } from '../values/value';

/** Enough for percent-encoding, which triples its input, and for a header. */
const CAPACITY = { times: 3, plus: 16 };

/** The same call with enough capacity in each array that is written to, if any lacked it. */
export function withCapacity(
  { operands, signature }: Func,
  args: readonly Value[],
): (readonly Value[])[] {
  const given = givenOperands(signature);
  const inputs = args.map((each, k) => (given[k]?.array?.isConst ? (lengthOf(each) ?? 0) : 0));
  const capacity = CAPACITY.times * Math.max(...inputs) + CAPACITY.plus;
  const larger = operands.map(({ domain }, k) => {
    const value = args[k] as Value;
    const { least = 0, most = 0 } = domain.extent.lengths ?? {};
    const isTight = given[k]?.array?.isConst === false && (lengthOf(value) ?? 0) < capacity;
    return isTight && capacity >= least && capacity <= most ? domain.fit(value, capacity) : value;
  });
  return larger.some((each, k) => each !== args[k]) ? [larger] : [];
}

/** Whether an array that it writes to has a length of its own, beside an input. */
export function mayLackCapacity({ operands, signature }: Func): boolean {
  const given = givenOperands(signature);
  return (
    operands.every(({ lengthFrom }) => lengthFrom === undefined) &&
    given.some(({ array }) => array?.isConst === true) &&
    given.some(({ array }) => array?.isConst === false && typeof array.length === 'string')
  );
}
