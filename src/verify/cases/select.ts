// Which cases a run consists of.
import { mustBe } from '../../core/describe';
import { MathFunc } from '../../core/functions';
import type { Settings } from '../options';
import type { Case } from './case';
import type { Catalogue, Func } from './catalogue';
import { fixedCases, misuseCases } from './fixed';
import { generatedCases } from './generated';

/** Small batches die young, which makes them cheap to collect. */
const BATCH_SIZE = 2048;

export function* inBatches(
  sources: Iterable<Iterable<Case>>,
  nextSize = (): number => BATCH_SIZE,
): Generator<Case[]> {
  let batch: Case[] = [];
  let size = nextSize();
  for (const source of sources) {
    for (const each of source) {
      if (batch.push(each) < size) continue;
      yield batch;
      batch = [];
      size = nextSize();
    }
  }
  if (batch.length > 0) yield batch;
}

/**
 * Cases are written for the four functions of the header. Any other borrows those of the same shape,
 * and one of two operands also gets SLOPE's rises and runs, in case it divides.
 */
function* lent(cases: Iterable<Case>, borrowers: readonly Func[]): Generator<Case> {
  let lines = 0;
  for (const each of cases) {
    yield each;
    const { func, args, why } = each;
    const isLine = func === MathFunc.SLOPE && args.length === 4;
    const [x1 = 0, y1 = 0, x2 = 0, y2 = 0] = args;
    if (isLine) lines++;
    for (const { id, arity } of borrowers) {
      if (func === (arity === 2 ? MathFunc.MULT : MathFunc.SLOPE)) yield { func: id, args, why };
      else if (arity === 2 && isLine && lines % 3 === 0)
        yield { func: id, args: [(y2 - y1) | 0, (x2 - x1) | 0], why };
    }
  }
}

export class Selection {
  /** The one call that was asked for, if one was. */
  readonly only: Case | undefined;
  /** The functions to check. */
  readonly funcs: readonly Func[];

  constructor(
    private readonly settings: Settings,
    private readonly catalogue: Catalogue,
  ) {
    this.only = settings.only === undefined ? undefined : catalogue.parseCase(settings.only);
    const named = settings.funcs.map((text) => {
      const func = catalogue.find(catalogue.idOf(text) ?? -1);
      if (func) return func;
      const names = catalogue.funcs.map(({ name }) => name).join(', ');
      throw new RangeError(mustBe('func', `one of ${names}`, text));
    });
    this.funcs = catalogue.funcs.filter(
      ({ id }) => named.length === 0 || named.some((func) => func.id === id),
    );
  }

  /** The cases that do not depend on anyone's code. */
  sources(takesMisuse = false): Iterable<Case>[] {
    const { only, catalogue } = this;
    const { strict, cases, seed } = this.settings;
    if (only?.misuse && !takesMisuse) {
      throw new RangeError(`only a C candidate can be given ${only.misuse}`);
    }
    if (only) return [[only]];
    const borrowers = catalogue.funcs.filter(
      ({ id }) => id > MathFunc.SLOPE || !catalogue.isOurs(id),
    );
    const lending = (source: Iterable<Case>): Iterable<Case> =>
      borrowers.length > 0 ? lent(source, borrowers) : source;
    return [
      ...fixedCases(catalogue.end).map(lending),
      takesMisuse && strict ? misuseCases(catalogue) : [],
      lending(generatedCases(cases, seed)),
    ];
  }

  /** The flag that leaves this case out, if any does. */
  skipReason(each: Case): string | undefined {
    const { skip, funcs } = this.settings;
    if (funcs.length > 0 && !this.funcs.some(({ id }) => id === each.func))
      return 'left out by --func';
    if (skip.length === 0) return undefined;
    const kind = this.catalogue.kindOf(each);
    return skip.includes(kind.class) ? `left out by --skip ${kind.class}` : undefined;
  }
}
