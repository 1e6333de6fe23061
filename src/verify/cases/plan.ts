// Which cases a run consists of, apart from those that someone's code suggests.
import { MathFunc } from '../../core/functions';
import { holds, inputCount, isNarrowed, valueCount } from '../functions/func';
import type { Func } from '../functions/func';
import type { Selection } from '../functions/selection';
import type { Settings } from '../options';
import type { Case } from './calls';
import { misuseText } from '../functions/call';
import { fixedCases, misuseCases } from './fixed';
import { generatedCases } from './generated';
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
    const [x1 = 0, y1 = 0, x2 = 0, y2 = 0] = args;
    if (isLine) lines++;
    for (const { id, operands } of others) {
      const isPair = operands.length === 2;
      if (func === (isPair ? MathFunc.MULT : MathFunc.SLOPE)) yield { func: id, args, why };
      else if (isPair && isLine && lines % 3 === 0)
        yield { func: id, args: [(y2 - y1) | 0, (x2 - x1) | 0], why };
    }
  }
}

export class Plan {
  /** For each function that gets every input: the numbers of those that have been cases already. */
  readonly covered = new Map<number, Set<number>>();

  /** `sweep` is how many calls the sweep may make of each function. */
  constructor(
    private readonly settings: Settings,
    private readonly selection: Selection,
    readonly sweep = 0,
  ) {
    for (const func of selection.funcs) {
      if (!selection.only && inputCount(func) <= sweep) this.covered.set(func.id, new Set());
    }
  }

  /** Those that no search can add a case to. */
  isAllCases(func: Func): boolean {
    return this.covered.has(func.id) && inputCount(func) <= FEW_INPUTS;
  }

  sources(takesMisuse = false): Iterable<Case>[] {
    const { only, catalogue, funcs } = this.selection;
    const { cases, seed } = this.settings;
    if (only?.misuse && !takesMisuse) {
      throw new RangeError(`only a C candidate can be given ${misuseText(only.misuse)}`);
    }
    if (only) return [[{ ...only, why: 'the call that was asked for' }]];
    const typed = funcs.filter(({ operands }) => catalogue.isPlain || operands.some(isNarrowed));
    const share = Math.ceil(cases / typed.length);
    const own = typed.flatMap((func) =>
      this.isAllCases(func)
        ? [everyInput(func)]
        : [fixedCasesOf(func), generatedCasesOf(func, share, seed)],
    );
    const all = [...(catalogue.isPlain ? [] : this.tableSources(takesMisuse)), ...own];
    return all.map((source) => this.withoutRepeats(source));
  }

  /** A function that gets every input gets each once, so that its counts are exact. */
  withoutRepeats(cases: Iterable<Case>): Iterable<Case> {
    const { covered, selection } = this;
    const isNew = ({ func: id, args, misuse }: Case): boolean => {
      const [seen, operands = []] = [covered.get(id), selection.catalogue.find(id)?.operands];
      if (!seen || misuse || args.length !== operands.length) return true;
      if (!operands.every((operand, k) => holds(operand, args[k] as number))) return true;
      const number = operands.reduce(
        (sum, each, k) => sum * valueCount(each) + (args[k] as number) - each.min,
        0,
      );
      return seen.size < seen.add(number).size;
    };
    function* fresh(): Generator<Case> {
      for (const each of cases) if (isNew(each)) yield each;
    }
    return covered.size > 0 ? fresh() : cases;
  }

  private tableSources(takesMisuse: boolean): Iterable<Case>[] {
    const { catalogue } = this.selection;
    const { strict, cases, seed } = this.settings;
    const others = catalogue.funcs.filter(({ id, known }) => id > MathFunc.SLOPE || !known);
    const shared = (source: Iterable<Case>, why: string): Iterable<Case> =>
      others.length > 0 ? withCopies(source, others, why) : source;
    return [
      ...fixedCases(catalogue.end).map((source) => shared(source, 'small and boundary values')),
      takesMisuse && strict ? misuseCases(catalogue) : [],
      shared(generatedCases(cases, seed), 'seeded operands'),
    ];
  }
}
