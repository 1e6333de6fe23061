// A codec that is told the size of its output refuses a long input, unless that size is larger still.
// Lengths that are drawn apart seldom are, so such calls are made a second time, with room.
import { givenOperands } from '../../core/signature';
import type { Func } from '../functions/func';
import { lengthOf } from '../values/value';
import type { Value } from '../values/value';

/** Enough for percent-encoding, which triples its input, and for a header. */
const ROOM = { times: 3, plus: 16 };

/** The same call with room in each array that is written to, if any lacked it. */
export function withRoom(
  { operands, signature }: Func,
  args: readonly Value[],
): (readonly Value[])[] {
  const given = givenOperands(signature);
  const inputs = args.map((each, k) => (given[k]?.array?.isConst ? (lengthOf(each) ?? 0) : 0));
  const room = ROOM.times * Math.max(...inputs) + ROOM.plus;
  const roomy = operands.map(({ domain }, k) => {
    const value = args[k] as Value;
    const { least = 0, most = 0 } = domain.extent.lengths ?? {};
    const isTight = given[k]?.array?.isConst === false && (lengthOf(value) ?? 0) < room;
    return isTight && room >= least && room <= most ? domain.fit(value, room) : value;
  });
  return roomy.some((each, k) => each !== args[k]) ? [roomy] : [];
}

/** Whether an array that it writes to has a length of its own, beside an input. */
export function mayLackRoom({ operands, signature }: Func): boolean {
  const given = givenOperands(signature);
  return (
    operands.every(({ follows }) => follows === undefined) &&
    given.some(({ array }) => array?.isConst === true) &&
    given.some(({ array }) => array?.isConst === false && typeof array.length === 'string')
  );
}
