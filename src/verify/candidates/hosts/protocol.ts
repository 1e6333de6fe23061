// Speaks to module-host.ts: requests are packed ints, and each reply line is a JSON array of outcomes.
import { join, resolve } from 'node:path';
import type { Case } from '../../cases/kinds';
import type { Outcome } from '../outcome';
import type { Program } from '../process/session';

/** The id, argc and four operands. */
export const REQUEST_INTS = 6;

function encode(cases: readonly Case[]): Uint8Array {
  const ints = new Int32Array(cases.length * REQUEST_INTS);
  let at = 0;
  for (const { func, args } of cases) {
    ints[at] = func;
    ints[at + 1] = args.length;
    for (let k = 0; k < args.length; k++) ints[at + 2 + k] = args[k] as number;
    at += REQUEST_INTS;
  }
  return new Uint8Array(ints.buffer);
}

function decode(line: string): Outcome[] {
  try {
    if (line.startsWith('[')) return JSON.parse(line) as Outcome[];
  } catch {
    // Reported below.
  }
  return [{ kind: 'bad reply', detail: "it wrote to its host's descriptor 4" }];
}

export function moduleProgram(path: string): Program {
  const args = [join(__dirname, 'module-host.js'), resolve(path)];
  return { file: process.execPath, args, hosted: true, encode, decode };
}
