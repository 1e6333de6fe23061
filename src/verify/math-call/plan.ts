// The cases of a math_call. They are written for the header's four functions, and `mathtable cases`
// prints them, so a seed must keep giving the same ones.
import { isFunc, MathFunc } from '../../core/functions';
import type { Scalar } from '../../core/value-types';
import { inBatches } from '../cases/batches';
import { fixedCases, misuseCases } from './fixed-cases';
import { generatedCases } from './generated-cases';
import type { Findings } from '../cases/search';
import { Plan } from '../cases/plan';
import type { Case } from '../functions/call';
import type { Func } from '../functions/func';
import type { MathCallCatalogue } from './catalogue';
import type { Selection } from '../functions/selection';
import type { Settings } from '../options';
import type { Block } from '../values/block';
import type { MathCallSide } from './side';

/** A math_call's calls are cheap, so it gets this many times as many changes. */
const EFFORT = 6;

/** The side with the right answers: the reference, or an original. */
export interface MathCallOracle {
  readonly oracle: MathCallSide;
  /** All its functions, as they are before any `--range`. */
  readonly catalogue: MathCallCatalogue;
  readonly selection: Selection;
  /** Calls with a result that came to light while the original's functions were being found. */
  readonly examples: readonly Case[];
}

/**
 * Any function but the header's four gets a copy of the cases of its shape. One of two operands also
 * gets every third rise and run of SLOPE's, in case it divides.
 */
function* withCopies(cases: Iterable<Case>, others: readonly Func[], why: string): Generator<Case> {
  let lines = 0;
  for (const each of cases) {
    yield each;
    const { func, args } = each;
    const isLine = func === MathFunc.SLOPE && args.length === 4;
    const [x1 = 0, y1 = 0, x2 = 0, y2 = 0] = args as number[];
    if (isLine) lines++;
    for (const { id, operands } of others) {
      const isPair = operands.length === 2;
      if (func === (isPair ? MathFunc.MULT : MathFunc.SLOPE)) yield { func: id, args, why };
      else if (isPair && isLine && lines % 3 === 0)
        yield { func: id, args: [(y2 - y1) | 0, (x2 - x1) | 0], why };
    }
  }
}

/** An integer in the source may be an id that the code treats specially. */
function callsOfId(id: Scalar): Case[] {
  const [func, why] = [Number(id), `made from ${id}, which is in the source`];
  if (func !== (func | 0) || isFunc(func)) return [];
  return [
    [5, 3],
    [3, -5, 11, 29],
  ].map((args) => ({ func, args, why }));
}

export class MathCallPlan extends Plan {
  private readonly takesMisuse: boolean;

  /** Without a port, it is for printing the cases. */
  constructor(
    settings: Settings,
    private readonly opened: MathCallOracle,
    private readonly port?: MathCallSide,
  ) {
    const { oracle, selection } = opened;
    super(settings, selection, Math.min(port?.defaultSweep ?? 0, oracle.defaultSweep));
    this.takesMisuse = !!port?.takesMisuse && !!oracle.takesMisuse;
    this.leastBatch = port?.batchSize?.() ?? 1;
    const misuse = selection.only?.find((call) => call.misuse)?.misuse;
    if (misuse && !this.takesMisuse)
      throw new RangeError(`only a C candidate can be given ${misuse}`);
    if (port?.ownCalls && this.calls.length > 0)
      throw new RangeError('recorded results answer only their own calls, so they take no --calls');
    if (port?.ownCalls && this.sweep > 0)
      throw new RangeError(
        'recorded results cannot be swept, since they answer only their own calls',
      );
  }

  override get hasGivenCalls(): boolean {
    return super.hasGivenCalls || this.port?.ownCalls !== undefined;
  }

  override blocks(): Iterable<Block> | AsyncIterable<Block> {
    return this.port?.ownCalls?.(this.selection) ?? super.blocks();
  }

  override blocksOfFound(findings: readonly Findings[]): Iterable<Block> {
    const ids = findings.flatMap(({ constants }) => constants?.().numbers.flatMap(callsOfId) ?? []);
    return super.blocksOfFound([
      { cases: [...this.opened.examples, ...ids], note: '' },
      ...findings,
    ]);
  }

  /** Its own cases aim at its unusual results already, so this is for the constants in the code. */
  override effortFor(func: Func, findings: readonly Findings[]): number {
    const hasLeads = this.calls.length > 0 || findings.some(({ constants }) => constants);
    return hasLeads ? EFFORT * super.effortFor(func, findings) : 0;
  }

  /** Its own cases have repeats. */
  override repeats(): Iterable<Block> {
    return [];
  }

  protected override usualCases(): Iterable<Case>[] {
    const { cases, seed, strict } = this.settings;
    const { narrowed } = this.selection;
    const { catalogue } = this.opened;
    const others = catalogue.funcs.filter(
      ({ id }) => id > MathFunc.SLOPE || !catalogue.known.get(id),
    );
    const shared = (source: Iterable<Case>, why: string): Iterable<Case> =>
      others.length > 0 ? withCopies(source, others, why) : source;
    const all = [
      ...fixedCases(catalogue.end).map((source) => shared(source, 'small and boundary values')),
      this.takesMisuse && strict ? misuseCases(catalogue) : [],
      shared(generatedCases(cases, seed), 'seeded operands'),
      // Few of those are within a `--range`.
      ...[...narrowed].flatMap((func) => this.casesOf(func, narrowed.size)),
    ];
    return this.covered.size > 0 ? all.map((source) => this.withoutRepeats(source)) : all;
  }

  override inBlocks(sources: readonly Iterable<Case>[]): Iterable<Block> {
    return inBatches(this.selection.catalogue, sources, this.port?.batchSize);
  }
}
