// Makes a call from another by a few small changes, to operands of any type.
import type { Scalar } from '../../core/value-types';
import type { Func, Operand } from '../functions/func';
import { inverse } from '../values/corners';
import { RELATIONS } from '../values/domain';
import type { Constants } from '../values/domain';
import type { Random } from '../values/random';
import { bytesIn, isScalar, lengthOf } from '../values/value';
import type { Sequence, Value } from '../values/value';
import { outputsOf, resized, withUsualCapacity } from './capacity';
import { mutateBytes, somePart, spellings, spliced } from './mutate-bytes';

/** The two sides of a comparison that the original made, and that were not equal. */
export type Sides = readonly [bigint, bigint];

/** What one mutation draws on. */
export interface Sources {
  readonly constants: Constants;
  /** The operands of another call of the same function. */
  readonly other: readonly Value[];
  readonly comparisons: readonly Sides[];
}

/** An array is made no longer than this to satisfy a comparison. */
const LONGEST_WANTED = 2 ** 17;

/** What makes a constant be an operand, or else its sum, difference, xor, quotient or product with another. */
const ROLES: readonly ((constant: bigint, other: bigint) => bigint)[] = [
  (constant, other) => constant - other,
  (constant, other) => other + constant,
  (constant, other) => other - constant,
  (constant, other) => other ^ constant,
  (constant, other) => other * constant,
  (constant, other) => constant * BigInt(inverse(Number(BigInt.asIntN(32, other)) | 1)),
];

const isInteger = (value: unknown): value is Scalar =>
  typeof value === 'bigint' || Number.isInteger(value);

export class Mutator {
  private readonly outputs: readonly number[];

  constructor(
    private readonly func: Func,
    private readonly random: Random,
  ) {
    this.outputs = outputsOf(func);
  }

  mutate(start: readonly Value[], sources: Sources): readonly Value[] {
    const { random, func, outputs } = this;
    // Constants that stand near each other in the code tend to belong together.
    const { numbers } = sources.constants;
    const at = random.between(0, numbers.length);
    const near = {
      ...sources.constants,
      numbers: numbers.slice(at, at + random.pick([1, 1, 4, 16])),
    };
    const substituted = random.oneIn(8) && this.substitute(start, sources.comparisons);
    if (substituted) return substituted;
    let args = random.oneIn(32) ? this.inOrder(start, numbers.slice(at)) : start;
    for (let left = args === start ? random.pick([1, 1, 1, 2, 2, 3, 6]) : 0; left > 0; left--) {
      let k = random.between(0, args.length - 1);
      // What an output holds before the call seldom matters.
      while (outputs.includes(k) && !random.oneIn(8)) k = random.between(0, args.length - 1);
      const changed = isScalar(args[k])
        ? this.changedNumber(args, k, near)
        : this.changedSequence(args, k, sources);
      args = args.with(k, changed);
    }
    return outputs.length > 0 && random.oneIn(16) ? withUsualCapacity(func, args) : args;
  }

  /**
   * Looks for one side of a comparison in the call, and puts the other there. That finds magic numbers,
   * and mends a checksum or a length that a change has spoilt. Undefined if neither side is in the call.
   */
  substitute(args: readonly Value[], comparisons: readonly Sides[]): Value[] | undefined {
    const { random, func } = this;
    const sides =
      comparisons[random.between(0, random.between(0, Math.max(0, comparisons.length - 1)))];
    const ways = (sides ? [sides, sides.toReversed()] : []).flatMap(([old, wanted]) =>
      func.operands.flatMap((operand, k) =>
        this.substitutes(operand, args[k] as Value, old as bigint, wanted as bigint).map((way) => ({
          k,
          way,
        })),
      ),
    );
    if (ways.length === 0) return undefined;
    const { k, way } = random.pick(ways);
    return args.with(k, way());
  }

  private substitutes(
    operand: Operand,
    value: Value,
    old: bigint,
    wanted: bigint,
  ): (() => Value)[] {
    const [{ domain }, { random }] = [operand, this];
    if (isScalar(value))
      return isInteger(value) && domain.fit(old) === value ? [() => domain.fit(wanted)] : [];
    const isLength = value.length === Number(old) && wanted <= LONGEST_WANTED;
    const ways = isLength ? [() => resized(operand, value, Number(wanted))] : [];
    const [bytes, added] = [bytesIn(value), spellings(wanted)];
    const from = random.between(0, bytes.length);
    for (const [i, removed] of spellings(old).entries()) {
      const [put, at] = [
        added[i],
        removed ? Math.max(bytes.indexOf(removed, from), bytes.lastIndexOf(removed, from)) : -1,
      ];
      if (removed && put && at >= 0)
        ways.push(() => domain.fromBytes(spliced(bytes, [at, removed.length, put])));
    }
    return ways;
  }

  /** Gives the numbers among the operands one constant after another. */
  private inOrder(args: readonly Value[], constants: Scalar[]): Value[] {
    return this.func.operands.map(({ domain }, k) => {
      const constant = isScalar(args[k]) ? constants.shift() : undefined;
      return constant === undefined ? (args[k] as Value) : domain.fit(constant);
    });
  }

  private changedNumber(args: readonly Value[], k: number, constants: Constants): Value {
    const [{ random }, { domain }] = [this, this.func.operands[k] as Operand];
    const [own, other] = [
      args[k] as Scalar,
      args[(k + random.between(1, Math.max(1, args.length - 1))) % args.length] as Value,
    ];
    const [constant, partner] = [constants.numbers[0], lengthOf(other) ?? other];
    const way = random.between(0, 7);
    if (way < 3 && isInteger(constant) && isInteger(partner) && isInteger(own))
      return domain.fit(random.pick(ROLES)(BigInt(constant), BigInt(partner)));
    if (way < 5) return domain.draw(random, { constants });
    if (way === 5) return domain.draw(random, { other, relation: random.pick(RELATIONS) });
    if (way === 6 && isInteger(own))
      return domain.fit(BigInt(own) + BigInt(random.sized(random.pick([1, 5]))));
    return domain.draw(
      random,
      random.oneIn(2) ? { other: own, relation: 'related operands' } : undefined,
    );
  }

  private changedSequence(args: readonly Value[], k: number, { constants, other }: Sources): Value {
    const [{ random }, operand] = [this, this.func.operands[k] as Operand];
    const [{ domain }, value] = [operand, args[k] as Sequence];
    if (random.oneIn(8)) return domain.draw(random, { constants });
    if (random.oneIn(this.outputs.includes(k) ? 2 : 32))
      return resized(operand, value, value.length + random.sized(random.pick([1, 4, 12])));
    const bytes = bytesIn(value);
    const unit = typeof value === 'string' ? 1 : value.BYTES_PER_ELEMENT;
    const piece = (): Buffer => {
      const way = random.between(0, 4);
      if (way < 2) return somePart(way === 0 ? bytes : bytesIn(other[k] as Sequence), material);
      const constant = random.pick([
        random.pick(constants.numbers),
        random.pick(constants.strings),
        random.operand(),
      ]);
      if (way < 4 && unit === 1 && typeof constant === 'string') return Buffer.from(constant);
      if (way < 4 && unit === 1 && isInteger(constant))
        return random.pick(
          spellings(BigInt(constant))
            .filter(Boolean)
            .slice(-random.pick([2, 5, 9])),
        ) as Buffer;
      return somePart(
        bytesIn(domain.draw(random, random.oneIn(2) ? { constants } : undefined) as Sequence),
        material,
      );
    };
    const material = { random, unit, piece };
    return domain.fromBytes(mutateBytes(bytes, material));
  }
}
