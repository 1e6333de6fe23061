// Which cases a run consists of, apart from those that someone's code suggests.
import { MathFunc } from '../../core/functions';
import { misuseText } from '../functions/call';
import type { Case } from '../functions/call';
import { hasState, holdsAll, inputCount, isNarrowed } from '../functions/func';
import type { Func } from '../functions/func';
import { TableCatalogue } from '../functions/math-call';
import type { Selection } from '../functions/selection';
import type { Settings } from '../options';
import { numberOfInput } from '../values/in-order';
import { fixedCases, misuseCases } from './fixed';
import { generatedCases } from './generated';
import { Seen } from './seen';
import { everyInput, fixedCasesOf, generatedCasesOf } from './typed';

/** So few inputs can all be cases, which sanitizers watch, and need not wait for the sweep. */
const FEW_INPUTS = 2 ** 16;

/**
 * The cases of a math_call are written for the header's four functions, and a seed must keep giving
 * the same ones. So any other function there gets a copy of those of its shape, and one of two
 * operands also gets every third rise and run of SLOPE's, in case it divides.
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

function tableSources(
  catalogue: TableCatalogue,
  { cases, seed }: Settings,
  withMisuse: boolean,
): Iterable<Case>[] {
  const others = catalogue.funcs.filter(({ id, known }) => id > MathFunc.SLOPE || !known);
  const shared = (source: Iterable<Case>, why: string): Iterable<Case> =>
    others.length > 0 ? withCopies(source, others, why) : source;
  return [
    ...fixedCases(catalogue.end).map((source) => shared(source, 'small and boundary values')),
    withMisuse ? misuseCases(catalogue) : [],
    shared(generatedCases(cases, seed), 'seeded operands'),
  ];
}

export class Plan {
  /** For each function that gets every input: the numbers of those that have been cases already. */
  readonly covered = new Map<number, Set<number>>();
  private readonly seen = new Seen();
  /** The functions whose cases follow from their domains. A math_call has cases written for it. */
  private readonly typed: readonly Func[];

  /** `sweep` is how many calls the sweep may make of each function. */
  constructor(
    private readonly settings: Settings,
    private readonly selection: Selection,
    readonly sweep = 0,
  ) {
    const { funcs, only, catalogue } = selection;
    this.typed = funcs.filter((func) => !catalogue.takesIds || isNarrowed(func));
    for (const func of only ? [] : funcs) {
      if (!hasState(func) && inputCount(func) <= sweep) this.covered.set(func.id, new Set());
    }
  }

  /** Those that no search can add a case to. */
  isAllCases(func: Func): boolean {
    return this.covered.has(func.id) && inputCount(func) <= FEW_INPUTS;
  }

  casesOf(func: Func): Iterable<Case>[] {
    const { cases, seed } = this.settings;
    if (this.isAllCases(func)) return [everyInput(func)];
    return [fixedCasesOf(func), generatedCasesOf(func, Math.ceil(cases / this.typed.length), seed)];
  }

  /** The calls that `--case` gives. */
  get askedFor(): Case[] {
    return (this.selection.only ?? []).map((call) => ({
      ...call,
      why: 'the call that was asked for',
    }));
  }

  /** Whether those are one run with state. */
  get isSequence(): boolean {
    return this.askedFor.length > 1 && this.selection.funcs.some(hasState);
  }

  /** All but those of the functions with state, which get runs of their own. */
  sources(takesMisuse = false): Iterable<Case>[] {
    const { only, catalogue } = this.selection;
    const misuse = only?.find((call) => call.misuse)?.misuse;
    if (misuse && !takesMisuse)
      throw new RangeError(`only a C candidate can be given ${misuseText(misuse)}`);
    if (only) return this.isSequence ? [] : [this.askedFor];
    const own = this.typed.flatMap((func) => (hasState(func) ? [] : this.casesOf(func)));
    if (!(catalogue instanceof TableCatalogue))
      return own.map((source) => this.withoutRepeats(source));
    // These are what `mathtable cases` prints, repeats and all.
    const all = [
      ...tableSources(catalogue, this.settings, takesMisuse && this.settings.strict),
      ...own,
    ];
    return this.covered.size > 0 ? all.map((source) => this.withoutRepeats(source)) : all;
  }

  *withoutRepeats(cases: Iterable<Case>): Generator<Case> {
    for (const each of cases) if (this.isNew(each)) yield each;
  }

  /** The counts of a function that gets every input must be exact, so no hash stands for its calls. */
  private isNew(call: Case): boolean {
    const numbers = this.covered.get(call.func);
    const func = numbers && this.selection.catalogue.find(call.func);
    const isInput =
      func &&
      !call.misuse &&
      call.args.length === func.operands.length &&
      holdsAll(func, call.args);
    return isInput
      ? numbers.size < numbers.add(numberOfInput(func.operands, call.args)).size
      : this.seen.isNew(call);
  }
}
