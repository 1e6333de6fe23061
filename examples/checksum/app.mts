// Prints the checksum of the named file, or else of checksum.c.
// Build the C first with: mathtable build checksum.c -o checksum.so --types functions.d.ts
import { readFileSync } from 'node:fs';
import { loadFunctions } from 'mathtable';
import type { Functions } from './functions.js';

const { checksum } = loadFunctions<Functions>(new URL('checksum.so', import.meta.url));

const bytes = readFileSync(process.argv[2] ?? new URL('checksum.c', import.meta.url));
console.log(checksum(0, bytes).toString(16).padStart(8, '0'));
