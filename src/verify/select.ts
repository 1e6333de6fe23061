// Which cases a run consists of.
import { kindOf } from './case';
import type { Case } from './case';
import { fixedCases, misuseCases } from './cases/fixed';
import { generatedCases } from './cases/generated';
import type { Settings } from './options';

export function* allCases(settings: Settings, takesMisuse: boolean): Generator<Case> {
  if (settings.only) {
    if (settings.only.misuse && !takesMisuse) {
      throw new RangeError(`only a C candidate can be given ${settings.only.misuse}`);
    }
    yield settings.only;
    return;
  }
  yield* fixedCases();
  if (takesMisuse && settings.strict) yield* misuseCases();
  yield* generatedCases(settings.cases, settings.seed);
}

export function* inBatches(cases: Iterable<Case>, size: number): Generator<Case[]> {
  let batch: Case[] = [];
  for (const each of cases) {
    if (batch.push(each) < size) continue;
    yield batch;
    batch = [];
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
