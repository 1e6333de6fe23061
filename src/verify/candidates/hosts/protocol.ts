// How the verifier speaks to its hosts: module-host.ts, and harness.c and host.py in native/verify.
// Requests come on descriptor 3 and replies go to descriptor 4, so a port may print what it likes.
//
// A request is eight ints: the id, argc, four operands, which pointers are null, and what `*res`
// holds. The first reply is the line `ready`. Each later line is a JSON array of outcomes.
import type { Case } from '../../cases/case';
import type { Outcome } from '../outcome';

export const REQUEST_INTS = 8;

/** What `*res` holds before each call. */
export const UNWRITTEN = 1589100517;

export function encode(cases: readonly Case[]): Uint8Array {
  const ints = new Int32Array(cases.length * REQUEST_INTS);
  let at = 0;
  for (const { func, args, misuse } of cases) {
    ints[at] = func;
    ints[at + 1] = misuse?.startsWith('argc=') ? Number(misuse.slice('argc='.length)) : args.length;
    // Unused operands get a value too, so that reading them goes wrong the same way every time.
    for (let k = 0; k < 4; k++)
      ints[at + 2 + k] = k < args.length ? (args[k] as number) : UNWRITTEN + k;
    ints[at + 6] = misuse === 'arg=NULL' ? 1 : misuse === 'res=NULL' ? 2 : 0;
    ints[at + 7] = UNWRITTEN;
    at += REQUEST_INTS;
  }
  return new Uint8Array(ints.buffer);
}

export function decode(line: string): Outcome[] {
  try {
    if (line.startsWith('[')) return JSON.parse(line) as Outcome[];
  } catch {
    // Reported below.
  }
  if (line.trimEnd() === 'ready') return [0]; // awaited like any other reply
  return [{ kind: 'bad reply', detail: "it wrote to its host's descriptor 4" }];
}
