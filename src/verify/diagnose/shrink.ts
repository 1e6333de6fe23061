// Makes a difference smaller, a block of guesses at a time, since a run may cost a process.
import { setImmediate } from 'node:timers/promises';
import type { Scalar } from '../../core/value-types';
import { inGroups } from '../cases/batches';
import type { Difference } from '../compare/difference';
import { elementsIn } from '../functions/call';
import type { Case } from '../functions/call';
import type { Catalogue } from '../functions/catalogue';
import { withEqualLengths } from '../functions/func';
import { isScalar } from '../values/value';
import type { Domain } from '../values/domain';
import type { Value } from '../values/value';

/** Runs the cases in order, and returns the first that differs in the way being shrunk. */
export type Probe = (cases: readonly Case[]) => Promise<Difference | undefined>;

/** A round may only halve one operand, and a call may have several of 64 bits. */
const MOST_ROUNDS = 300;

/** The guesses may have this many elements in all, which takes a few seconds. Only long arrays reach it. */
const MOST_ELEMENTS = 2 ** 28;

/** Shrinking ends after this long, which only slow code reaches. */
const MOST_MS = 10_000;

/** Each probe that hangs costs a wait. */
const ROUNDS_FOR_A_HANG = 2;

/** Past this many operands, changing them in pairs makes too many guesses. */
const MOST_PAIRED = 6;

function* simplerArgs(
  args: readonly Value[],
  domains: readonly Domain[],
): Generator<readonly Value[]> {
  const isInteger = (k: number): boolean =>
    isScalar(args[k]) && domains[k]?.extent.type.kind !== 'float';
  const like = (k: number, value: bigint): Scalar =>
    typeof args[k] === 'bigint' ? value : Number(value);
  const integerAt = (k: number): bigint => BigInt(args[k] as Scalar);
  const integers = [...args.keys()].filter(isInteger);
  for (const [i, value] of args.entries()) {
    for (const smaller of domains[i]?.smaller(value) ?? []) {
      yield args.with(i, smaller);
      // Many faults need a sum, a difference or a rise to stay as it is.
      if (!isInteger(i) || integers.length > MOST_PAIRED) continue;
      const step = BigInt(smaller as Scalar) - integerAt(i);
      for (const j of step === 0n ? [] : integers.filter((k) => k !== i)) {
        yield args.with(i, smaller).with(j, like(j, integerAt(j) + step));
        yield args.with(i, smaller).with(j, like(j, integerAt(j) - step));
      }
    }
  }
  for (const divisor of [2n, 3n, 16n, 256n, 65536n, -1n])
    yield args.map((each, k) => (isInteger(k) ? like(k, integerAt(k) / divisor) : each));
}

function simplerCases(start: Case, catalogue: Catalogue): Case[] {
  const func = catalogue.find(start.func);
  const domains = start.args.map((_, k) => catalogue.domainOf(start.func, k));
  const limit = catalogue.weight(start);
  const unique = new Map<string | number, { guess: Case; weight: bigint }>();
  for (const changed of simplerArgs(start.args, domains)) {
    if (!changed.every((value, k) => value === start.args[k] || domains[k]?.holds(value))) continue;
    const guess = { ...start, args: func ? withEqualLengths(func, changed) : changed };
    const weight = catalogue.weight(guess);
    // Equal guesses are run only once, but arrays are too long to be compared as text.
    const key = changed.every(isScalar) ? catalogue.callText(guess) : unique.size;
    if (weight < limit) unique.set(key, { guess, weight });
  }
  return [...unique.values()].sort((a, b) => Number(a.weight - b.weight)).map(({ guess }) => guess);
}

export async function shrink(
  start: Difference,
  probe: Probe,
  catalogue: Catalogue,
): Promise<Difference> {
  const rounds = start.symptom === 'timeout' ? ROUNDS_FOR_A_HANG : MOST_ROUNDS;
  const deadline = performance.now() + MOST_MS;
  let smallest = start;
  for (let round = 0, elements = 0; round < rounds; round++) {
    const before = smallest;
    // Long guesses are run a few at a time, so that the rest are spared once one succeeds.
    for (const cases of inGroups(catalogue, [simplerCases(smallest, catalogue)])) {
      if (elements > MOST_ELEMENTS || performance.now() > deadline) return smallest;
      for (const each of cases) elements += elementsIn(each);
      smallest = (await probe(cases)) ?? smallest;
      await setImmediate(); // a port in this process would otherwise starve the event loop
      if (smallest !== before) break;
    }
    if (smallest === before) break;
  }
  return smallest;
}
