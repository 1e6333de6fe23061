// Which cases a run consists of.
import { kindOf } from './kinds';
import type { Case } from './kinds';
import { fixedCases, misuseCases } from './fixed';
import { generatedCases } from './generated';
import type { Settings } from '../options';

/** Small batches die young, which makes them cheap to collect. */
const BATCH_SIZE = 2048;

function sources(settings: Settings, takesMisuse: boolean): Iterable<Case>[] {
  const { only, strict, cases, seed } = settings;
  if (only?.misuse && !takesMisuse) {
    throw new RangeError(`only a C candidate can be given ${only.misuse}`);
  }
  if (only) return [[only]];
  return [...fixedCases(), takesMisuse && strict ? misuseCases() : [], generatedCases(cases, seed)];
}

export function* caseBatches(
  settings: Settings,
  takesMisuse = false,
  nextSize = (): number => BATCH_SIZE,
): Generator<Case[]> {
  let batch: Case[] = [];
  let size = nextSize();
  for (const source of sources(settings, takesMisuse)) {
    for (const each of source) {
      if (batch.push(each) < size) continue;
      yield batch;
      batch = [];
      size = nextSize();
    }
  }
  if (batch.length > 0) yield batch;
}

/** The flag that leaves this case out, if any does. */
export function skipReason({ skip, funcs }: Settings, each: Case): string | undefined {
  if (skip.length === 0 && funcs.length === 0) return undefined;
  const kind = kindOf(each);
  if (funcs.length > 0 && !funcs.includes(kind.func)) return 'left out by --func';
  return skip.includes(kind.class) ? `left out by --skip ${kind.class}` : undefined;
}
