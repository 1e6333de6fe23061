// Calls the C. Build it first with: mathtable build fixed.c -o fixed.so --types functions.d.ts
import { loadFunctions } from 'mathtable';
import type { Functions } from './functions.js';

const { fixed_mul, fixed_to_byte } = loadFunctions<Functions>(new URL('fixed.so', import.meta.url));

console.log(fixed_mul(256, -257));
const halves = fixed_mul.batch(Int32Array.of(0, 65536, 131072), 32768);
console.log(fixed_to_byte.batch(halves).join());
