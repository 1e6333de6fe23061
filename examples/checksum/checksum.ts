// A port of checksum.c with one fault, which no ASCII input shows.
// Find it with: mathtable verify checksum.ts --against checksum.c

export function checksum(seed: number, data: Uint8Array): number {
  let sum = seed;
  for (const [i, byte] of data.entries()) {
    const shift = 24 - 8 * (i % 4);
    // `<<` is signed, so a high byte can subtract. The fix is `(byte << shift) >>> 0`.
    sum += byte << shift;
    if (sum > 0xffffffff) sum -= 0xffffffff;
  }
  return sum >>> 0;
}
