// A port of fixed.c with one fault. Find it with: mathtable verify fixed.ts --against fixed.c

export function fixedMul(a: number, b: number): number {
  return Math.floor((a * b) / 65536) | 0;
}

export function fixedToByte(x: number): number {
  return Math.min(Math.max(x >> 8, 0), 255);
}

export function fixedFromByte(byte: number): number {
  return byte * 257;
}
