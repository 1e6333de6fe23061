import { BOUNDARIES, powerOfTwo } from './corners';

/** Random integers from 32-bit operations alone, so that a seed means the same on every machine. */
export class Random {
  private state: number;
  private readonly salt: number;

  constructor(seed: number) {
    this.state = Math.imul(seed | 0, 0x2c1b3c6d);
    this.salt = Math.imul(Math.floor(seed / 0x100000000) ^ seed, 0x297a2d39);
  }

  /** Any int32: a counter, scrambled by MurmurHash3's finaliser. */
  int32(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    let bits = Math.imul(this.state ^ (this.state >>> 16), 0x85ebca6b) ^ this.salt;
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return bits ^ (bits >>> 16);
  }

  /** From `least` to `most`, which are less than 2^32 apart. */
  between(least: number, most: number): number {
    const bits = this.int32() >>> 0;
    const count = most - least + 1;
    // Written so, V8 divides integers, which is several times as fast as to divide doubles.
    return least + (count > 0 && count === (count | 0) ? (bits % (count >>> 0)) | 0 : bits % count);
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.between(0, choices.length - 1)] as T;
  }

  oneIn(count: number): boolean {
    return this.between(1, count) === 1;
  }

  sign(): number {
    return this.int32() < 0 ? -1 : 1;
  }

  /** -1, 0 or 1. */
  nudge(): number {
    return this.between(-1, 1);
  }

  /** Not 0, of either sign, and as likely to have any length up to `bits` as any other. */
  sized(bits = 31): number {
    const least = powerOfTwo(this.between(0, bits - 1));
    return this.sign() * this.between(least, least * 2 - 1);
  }

  /** An int32 of any magnitude, often an interesting one. */
  operand(): number {
    switch (this.between(0, 9)) {
      case 0:
        return this.pick(BOUNDARIES);
      case 1:
        return (this.pick(BOUNDARIES) + this.sized(8)) | 0;
      case 2: // low bits all clear, or all set
        return ((this.sized() << this.between(1, 24)) - this.between(0, 1)) | 0;
      case 3:
        return this.int32();
      default:
        return this.sized();
    }
  }
}
