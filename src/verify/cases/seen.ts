// Remembers calls by a hash of 53 bits, so that none is made, or counted, twice.
import type { Call } from '../functions/call';
import { bytesOf } from '../values/block';

/** Once half of these are used, no more calls are remembered, so that memory stays bounded. */
const MOST_SLOTS = 1 << 23;

const double = new Float64Array(1);
const wide = new BigInt64Array(double.buffer);
const halves = new Int32Array(double.buffer);

let [high, low] = [0, 0];

function add(word: number): void {
  high = Math.imul(high ^ (high >>> 15) ^ word, 0x2c1b3c6d) + low;
  low = Math.imul(low ^ (low >>> 13) ^ word, 0x297a2d39) + (high >>> 7);
}

function hashOf({ func, args, misuse }: Call): number {
  [high, low] = [0x1234567, 0x89abcdef];
  add(func);
  for (const value of misuse ? [...args, misuse] : args) {
    if (typeof value === 'number') double[0] = value;
    else if (typeof value === 'bigint') wide[0] = value;
    else {
      const bytes =
        typeof value === 'string' ? Buffer.from(value) : bytesOf(value, value.byteLength);
      const step = (bytes.length >> 21) | 1; // a sample will do for a very long array
      for (let i = 0; i < bytes.length; i += step) add(bytes[i] as number);
      double[0] = bytes.length;
    }
    add(halves[0] as number);
    add(halves[1] as number);
  }
  add(args.length);
  add(1);
  return (high >>> 11) * 0x100000000 + (low >>> 0) || 1;
}

export class Seen {
  /** 0 marks a free slot. */
  private slots = new Float64Array(1 << 10);
  private used = 0;

  /** Whether this is the first time that it is asked about the call. */
  isNew(call: Call): boolean {
    const hash = hashOf(call);
    const slot = this.slotOf(hash);
    if (this.slots[slot] === hash) return false;
    if (2 * this.used >= MOST_SLOTS) return true;
    this.slots[slot] = hash;
    if (2 * ++this.used >= this.slots.length && this.slots.length < MOST_SLOTS) this.grow();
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
    this.slots = new Float64Array(Math.min(4 * old.length, MOST_SLOTS));
    for (const hash of old) if (hash !== 0) this.slots[this.slotOf(hash)] = hash;
  }
}
