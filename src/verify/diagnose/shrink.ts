// Makes a difference smaller, a batch of guesses at a time, since a run may cost a process.
import type { Case } from '../cases/calls';
import { sizeOf } from '../cases/classify';
import type { Difference } from '../compare/judge';
import type { Catalogue } from '../functions/catalogue';
import { holds } from '../functions/func';
import { fits } from '../functions/values';

/** Runs the cases in order, and returns the first that differs in the way being shrunk. */
export type Probe = (cases: readonly Case[]) => Promise<Difference | undefined>;

/** Enough to halve each of two 32-bit operands all the way. */
const MOST_ROUNDS = 60;

/** Each probe that hangs costs a wait. */
const ROUNDS_FOR_A_HANG = 2;

/** 0, then ever closer to `value`. */
function smallerValues(value: number): number[] {
  const values = [1, -1, 2, -2, -value];
  for (let step = value; step !== 0; step = Math.trunc(step / 2)) values.push(value - step);
  return values;
}

function* simplerArgs(args: readonly number[]): Generator<readonly number[]> {
  for (const [i, value] of args.entries()) {
    for (const smaller of smallerValues(value)) {
      yield args.with(i, smaller);
      // Many faults need a sum, a difference or a rise to stay as it is.
      for (const [j, other] of args.entries()) {
        if (j === i) continue;
        yield args.with(i, smaller).with(j, other + (smaller - value));
        yield args.with(i, smaller).with(j, other - (smaller - value));
      }
    }
  }
  for (const divisor of [2, 3, 16, 256, 65536]) yield args.map((x) => Math.trunc(x / divisor));
  yield args.map((x) => -x);
}

function simplerCases(start: Case, catalogue: Catalogue): Case[] {
  const size = (each: Case): number => sizeOf(catalogue, each);
  const operands = catalogue.find(start.func)?.operands ?? [];
  const isAllowed = (value: number, k: number): boolean =>
    operands[k] ? holds(operands[k], value) : fits(value);
  const bounds = operands.flatMap(({ min, max }, k) =>
    k < start.args.length ? [start.args.with(k, min), start.args.with(k, max)] : [],
  );
  const unique = new Map<string, Case>();
  for (const args of [...simplerArgs(start.args), ...bounds]) {
    if (args.every(isAllowed)) unique.set(args.join(), { ...start, args: args.map((x) => x + 0) }); // not -0
  }
  return [...unique.values()]
    .filter((each) => size(each) < size(start))
    .sort((a, b) => size(a) - size(b));
}

export async function shrink(
  start: Difference,
  probe: Probe,
  catalogue: Catalogue,
): Promise<Difference> {
  const rounds = start.symptom === 'timeout' ? ROUNDS_FOR_A_HANG : MOST_ROUNDS;
  let smallest = start;
  for (let round = 0; round < rounds; round++) {
    const guesses = simplerCases(smallest, catalogue);
    const smaller = guesses.length > 0 ? await probe(guesses) : undefined;
    if (!smaller) break;
    smallest = smaller;
  }
  return smallest;
}
