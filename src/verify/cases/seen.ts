// Remembers calls by a hash of 53 bits, so that none is made, or counted, twice.
import type { Call } from '../functions/call';
import { plainBytes } from '../values/value';
import type { Value } from '../values/value';

/** No more calls than this are remembered, so that memory stays bounded. */
const MOST_CALLS = 1 << 22;

const double = new Float64Array(1);
const wide = new BigInt64Array(double.buffer);
const halves = new Int32Array(double.buffer);

/** The two halves of the latest hash. In plain variables, each step would allocate a number. */
const state = new Int32Array(2);

function add(word: number): void {
  const high = state[0] as number;
  const low = state[1] as number;
  const mixed = (state[0] = Math.imul(high ^ (high >>> 15) ^ word, 0x2c1b3c6d) + low);
  state[1] = Math.imul(low ^ (low >>> 13) ^ word, 0x297a2d39) + (mixed >>> 7);
}

function addValue(value: Value): void {
  if (typeof value === 'number') double[0] = value;
  else if (typeof value === 'bigint') wide[0] = value;
  else {
    const bytes = plainBytes(value);
    const step = (bytes.length >> 21) | 1; // a sample will do for a very long array
    for (let i = 0; i < bytes.length; i += step) add(bytes[i] as number);
    double[0] = bytes.length;
  }
  add(halves[0] as number);
  add(halves[1] as number);
}

function hashOf({ func, args, misuse }: Call): number {
  state[0] = 0x1234567;
  state[1] = 0x89abcdef;
  add(func);
  for (const value of args) addValue(value);
  if (misuse) addValue(misuse);
  add(args.length);
  add(1);
  return (state[0] >>> 11) * 0x100000000 + (state[1] >>> 0) || 1;
}

export class Seen {
  /** A hash table, at most half full, in which 0 is a free slot. A `Map` takes twice the time. */
  private slots = new Float64Array(1 << 10);
  private used = 0;

  /** Whether this is the first time that it is asked about the call. */
  isNew(call: Call): boolean {
    const hash = hashOf(call);
    const slot = this.slotOf(hash);
    if (this.slots[slot] === hash) return false;
    if (this.used === MOST_CALLS) return true;
    this.slots[slot] = hash;
    if (2 * ++this.used > this.slots.length) this.grow();
    return true;
  }

  private slotOf(hash: number): number {
    const { slots } = this;
    let slot = (hash >>> 0) & (slots.length - 1);
    while (slots[slot] !== 0 && slots[slot] !== hash) slot = (slot + 1) & (slots.length - 1);
    return slot;
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Float64Array(Math.min(4 * old.length, 2 * MOST_CALLS));
    for (let i = 0; i < old.length; i++)
      if (old[i] !== 0) this.slots[this.slotOf(old[i] as number)] = old[i] as number;
  }
}
