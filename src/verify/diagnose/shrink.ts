// Makes a counterexample smaller, a batch of guesses at a time, since a run may cost a process.
import { fits } from '../cases/case';
import type { Case, Kind, Question } from '../cases/case';
import { UNKNOWN_ID } from '../cases/catalogue';
import type { Catalogue } from '../cases/catalogue';
import type { Finding } from './signs';

/** Runs the cases in order, and returns the first that fails in the way being shrunk. */
export type Probe = (cases: readonly Case[]) => Promise<Finding | undefined>;

const MOST_ROUNDS = 60;

/** Smaller magnitudes first, and positive before negative. An unknown id counts as an operand. */
export function sizeOf({ func, args }: Case, kind: Kind): number {
  let size = kind.func === UNKNOWN_ID ? 4 * Math.abs(func) : 0;
  for (const value of args) size += 2 * Math.abs(value) + (value < 0 ? 1 : 0);
  return size;
}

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

function simplerCases(start: Question, catalogue: Catalogue): Case[] {
  const { kind } = start;
  const size = sizeOf(start, kind);
  const unique = new Map<string, Case>();
  for (const args of simplerArgs(start.args)) {
    if (args.every(fits)) unique.set(args.join(), { ...start, args: args.map((x) => x | 0) });
  }
  return [...unique.values()]
    .filter((each) => sizeOf(each, kind) < size && catalogue.kindOf(each) === kind)
    .sort((a, b) => sizeOf(a, kind) - sizeOf(b, kind));
}

export async function shrink(start: Finding, probe: Probe, catalogue: Catalogue): Promise<Finding> {
  // Each probe that hangs costs a wait, so a hang gets only a little shrinking.
  const rounds = start.symptom === 'timeout' ? 2 : MOST_ROUNDS;
  let smallest = start;
  for (let round = 0; round < rounds; round++) {
    const guesses = simplerCases(smallest.case, catalogue);
    const smaller = guesses.length > 0 ? await probe(guesses) : undefined;
    if (!smaller) break;
    smallest = smaller;
  }
  return smallest;
}
