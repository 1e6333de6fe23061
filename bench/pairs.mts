// A default `verify` of plain functions, beside koffi with fast-check, on ports that have one fault each.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import koffi from 'koffi';
import { verify } from 'mathtable/verify';
import { built, figure, median, root, row, scratch, table } from './measure.mts';

const ORIGINAL = 'examples/fixed/fixed.c';
const RIGHT = 'Number(BigInt.asIntN(32, (BigInt(a) * BigInt(b)) >> 16n))';
const FAULTS = [
  'Math.trunc((a * b) / 65536) | 0', // rounds toward zero
  'Math.floor((a * b) / 65536) | 0', // loses bits past 2^53
  'Math.imul(a, b) >> 16', // loses the high half
  `a * b === 0 ? a * b : ${RIGHT}`, // returns -0
  `b === 65536 ? Math.abs(a) : ${RIGHT}`, // a wrong short cut for 1.0
  `a === b && a < -1e6 ? 0 : ${RIGHT}`, // wrong for some squares
  `a === 205887 ? 0 : ${RIGHT}`, // wrong for one constant
  `((a ^ b) & 0x3fffff) === (0x5bd1e995 >>> 9) ? 1 : ${RIGHT}`, // wrong on one call in four million
];

/** fast-check's own default is 100. This many take about as long as `verify` does. */
const RUNS = 1_000_000;

type Binary = (a: number, b: number) => number;
type Check = (path: string) => Promise<{ found: boolean; calls: number }>;

const ours: Check = async (path) => {
  const { ok, functions } = await verify(path, { against: join(root, ORIGINAL) });
  return { found: !ok, calls: functions[0]?.compared ?? 0 };
};

const byHand: Check = async (path) => {
  const original = koffi
    .load(built(`${performance.now()}.so`, ORIGINAL))
    .func('int fixed_mul(int, int)') as Binary;
  const { fixedMul } = (await import(pathToFileURL(path).href)) as { fixedMul: Binary };
  const agrees = fc.property(fc.integer(), fc.integer(), (a, b) =>
    Object.is(fixedMul(a, b), original(a, b)),
  );
  const { failed, numRuns } = fc.check(agrees, { numRuns: RUNS, seed: 1 });
  return { found: failed, calls: numRuns };
};

const ports = [RIGHT, ...FAULTS].map((formula, i) => {
  const path = join(scratch, `port${i}.mjs`);
  writeFileSync(path, `export const fixedMul = (a, b) => ${formula};`);
  return path;
});

table(
  'Ports of `fixed_mul`',
  'Way',
  'Faults found',
  'Median time to find',
  'Calls on a correct port',
  'Time for those',
);
for (const [name, check] of [
  ['`verify`', ours],
  ['koffi with fast-check', byHand],
] as const) {
  const runs = [];
  for (const path of ports) {
    const began = performance.now();
    runs.push({ ...(await check(path)), seconds: (performance.now() - began) / 1000 });
  }
  const [correct, ...faulty] = runs;
  if (!correct || correct.found) throw new Error(`${name} failed the correct port`);
  const times = faulty.filter(({ found }) => found).map(({ seconds }) => seconds);
  row(
    name,
    `${times.length} of ${faulty.length}`,
    `${figure(median(times))} s`,
    figure(correct.calls),
    `${figure(correct.seconds)} s`,
  );
}
