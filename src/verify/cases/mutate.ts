// Makes a call from another by a few small changes, to operands of any type.
import type { Scalar } from '../../core/value-types';
import type { Func, Operand } from '../functions/func';
import { inverse } from '../values/corners';
import { RELATIONS } from '../values/domain';
import type { Constants } from '../values/domain';
import type { Random } from '../values/random';
import { bytesIn, isInteger, isScalar, lengthOf } from '../values/value';
import type { Sequence, Value } from '../values/value';
import { outputsOf, resized, withUsualCapacity } from './capacity';
import { mutateBytes } from './mutate-bytes';

/** What the changes to one call draw on. */
interface Sources {
  readonly random: Random;
  /** A few that stand near each other in the code, as those that belong together do. */
  readonly constants: Constants;
  /** The operands of another call of the same function. */
  readonly other: readonly Value[];
}

/** How many changes one call gets. */
const CHANGES = [1, 1, 1, 2, 2, 3, 6];

/** Each makes a constant the sum, the difference, the xor, the quotient or the product of two operands. */
const ROLES: readonly ((constant: bigint, other: bigint) => bigint)[] = [
  (constant, other) => constant - other,
  (constant, other) => other + constant,
  (constant, other) => other - constant,
  (constant, other) => other ^ constant,
  (constant, other) => other * constant,
  (constant, other) => constant * BigInt(inverse(Number(BigInt.asIntN(32, other)) | 1)),
];

/** `other` is another operand of the call. */
function changedNumber(
  { domain }: Operand,
  own: Scalar,
  other: Value,
  { random, constants }: Sources,
): Value {
  const constant = constants.numbers[0];
  const partner = lengthOf(other) ?? other;
  const way = random.between(0, 7);
  if (way < 3 && isInteger(constant) && isInteger(partner))
    return domain.fit(random.pick(ROLES)(BigInt(constant), BigInt(partner)));
  if (way < 5) return domain.draw(random, { constants });
  if (way === 5 && isInteger(own)) return domain.fit(BigInt(own) + BigInt(random.sized(3)));
  return domain.draw(random, {
    other: random.pick([own, other]),
    relation: random.pick(RELATIONS),
  });
}

function changedSequence(
  operand: Operand,
  own: Sequence,
  other: Sequence,
  { random, constants }: Sources,
): Value {
  const { domain } = operand;
  if (random.oneIn(32)) return resized(operand, own, own.length + random.sized(12));
  const unit = typeof own === 'string' ? 1 : own.BYTES_PER_ELEMENT;
  const donor = (): Buffer =>
    bytesIn(random.pick([own, other, undefined]) ?? (domain.draw(random) as Sequence));
  return domain.fromBytes(mutateBytes(bytesIn(own), { random, unit, constants, donor }));
}

export function mutate(func: Func, start: readonly Value[], sources: Sources): Value[] {
  const { random, constants, other } = sources;
  const outputs = outputsOf(func);
  const args = start.slice();
  const isInOrder = random.oneIn(16); // the numbers then get one constant after another
  for (const [k, { domain }] of isInOrder ? func.operands.entries() : [])
    if (isScalar(args[k]) && k < constants.numbers.length)
      args[k] = domain.fit(constants.numbers[k] as Scalar);
  for (let left = random.pick(CHANGES) - Number(isInOrder); left > 0; left--) {
    let k = random.between(0, args.length - 1);
    while (outputs.includes(k) && !random.oneIn(8)) k = random.between(0, args.length - 1); // they seldom matter
    const operand = func.operands[k] as Operand;
    const own = args[k] as Value;
    const partner = args[(k + random.between(1, args.length - 1 || 1)) % args.length] as Value;
    args[k] = isScalar(own)
      ? changedNumber(operand, own, partner, sources)
      : changedSequence(operand, own, other[k] as Sequence, sources);
  }
  return outputs.length > 0 && random.oneIn(16) ? withUsualCapacity(func, args) : args;
}
