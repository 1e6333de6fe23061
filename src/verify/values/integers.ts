// Integers of every width, and `bool`. Those of 64 bits are bigints, and the others are numbers.
import { wrapTo } from '../../core/value-types';
import type { Cells, Scalar } from '../../core/value-types';
import type { Block } from './block';
import { BOUNDARIES, range } from './corners';
import type { Corners, Relation } from './domain';
import * as int32 from './int32';
import * as int64 from './int64';
import { Numbers, parseInteger } from './numbers';
import type { Random } from './random';
import { fillProgression, CHUNK, wordsOf } from './words';
import type { Chunk } from './words';

const lowBits = (value: Scalar): number =>
  typeof value === 'number' ? value : Number(BigInt.asIntN(32, value));

const toBigInt = (value: Scalar): bigint =>
  typeof value === 'bigint' ? value : Number.isFinite(value) ? BigInt(Math.trunc(value)) : 0n;

const scratch = new Int32Array(CHUNK);

export class Integers extends Numbers {
  private readonly isWide = this.type.bits === 64;
  private readonly cast: (value: Scalar) => Scalar = this.isWide ? BigInt : Number;
  private readonly exactSize = BigInt(this.max) - BigInt(this.min) + 1n;
  readonly size = Number(this.exactSize);

  between(min: Scalar, max: Scalar): Integers {
    return new Integers(this.type, min, max);
  }

  indexOf(value: Scalar): number {
    return this.isWide
      ? Number(BigInt(value) - BigInt(this.min))
      : Number(value) - Number(this.min);
  }

  valueAt(index: number): Scalar {
    return typeof this.min === 'bigint' ? this.min + BigInt(index) : this.min + index;
  }

  parse(what: string, text: string): Scalar {
    return this.cast(parseInteger(what, text, this.type));
  }

  corners(kind: Corners): Scalar[] {
    if (typeof kind === 'number') return this.within(range(-kind, kind).map(this.cast));
    const [min, max] = [BigInt(this.min), BigInt(this.max)];
    const middle = min + this.exactSize / 2n; // where the top bit of an unsigned type turns on
    const more = this.isWide ? int64.CORNERS : [middle, middle - 1n];
    const limits = [0n, 1n, -1n, 2n, max, min, max - 1n, min + 1n, ...more].map(this.cast);
    const boundaries = kind === 'limits' ? [] : this.isWide ? int64.BOUNDARIES : BOUNDARIES;
    // A boundary is one for either sign, so -1 stands for the greatest unsigned value too.
    if (this.isWide) return this.within([...boundaries.map((each) => this.wrap(each)), ...limits]);
    const all = [...boundaries, ...limits];
    return this.within(this.type.bits === 32 ? all.map((each) => this.wrap(each)) : all);
  }

  fit(value: Scalar): Scalar {
    const typed = this.wrap(value);
    if (this.holds(typed)) return typed;
    return typeof this.min === 'bigint'
      ? this.min + (BigInt.asUintN(64, BigInt(typed)) % this.exactSize)
      : this.min + ((lowBits(value) >>> 0) % this.size);
  }

  relatedTo(random: Random, relation: Relation, other: Scalar): Scalar {
    if (this.isWide) return this.fit(int64.PARTNERS[relation](random, toBigInt(other)));
    return this.fit(int32.PARTNERS[relation](random, lowBits(other)));
  }

  fill(cells: Cells, from: number, chunk: Chunk): void {
    if (this.isWide) {
      int64.fill(wordsOf(cells), from, chunk);
      for (let row = from; row < from + CHUNK && !this.isFull; row++)
        cells[row] = this.fit(cells[row] as bigint);
      return;
    }
    fillProgression(scratch, 0, CHUNK, int32.progressionFor(chunk));
    if (this.isFull && this.type.bits > 1) (cells as unknown as Int32Array).set(scratch, from);
    else for (let i = 0; i < CHUNK; i++) cells[from + i] = this.fit(scratch[i] as number);
  }

  override sweep(block: Block, column: number, from: number, chunk: Chunk): void {
    if (this.isFull && this.type.bits === 32)
      block.setProgression(column, from, int32.progressionFor(chunk));
    else super.sweep(block, column, from, chunk);
  }

  /** The smallest integers, and then 0 and values that come ever closer to this one. */
  smaller(value: Scalar): Scalar[] {
    const exact = BigInt(value);
    const guesses = [1n, -1n, 2n, -2n, -exact];
    for (let step = exact; step !== 0n; step /= 2n) guesses.push(exact - step);
    return [...guesses.map(this.cast), this.min, this.max];
  }

  protected any(random: Random): Scalar {
    if (this.isWide) return this.fit(int64.anyMagnitude(random));
    const value = random.operand();
    const isEven = random.sign() < 0 && this.size < 2 ** 32;
    return isEven ? this.valueAt(random.between(0, this.size - 1)) : this.fit(value);
  }

  /** What C's conversion to this type makes of a value. */
  private wrap(value: Scalar): Scalar {
    if (!this.isWide) return wrapTo(this.type, lowBits(value));
    return BigInt[this.type.min < 0 ? 'asIntN' : 'asUintN'](64, toBigInt(value));
  }
}
