// What `--func`, `--range`, `--skip` and `--case` leave of a catalogue.
import { mustBe } from '../../core/describe';
import type { Settings } from '../options';
import { classOf } from './call';
import type { Call, Situation } from './call';
import { Catalogue, parseValue } from './catalogue';
import { inputCount, isNarrowed } from './func';
import type { Func, Operand } from './func';

const RANGE = /^(?:(.+)\.)?([\w$]+)=([^.]+)\.\.([^.]+)$/;

/** At a hundred million calls a second, this takes about ten minutes. */
const MOST_EXHAUSTIVE = 2 ** 36;

function withRange(catalogue: Catalogue, text: string): Catalogue {
  const [, funcName, name, low = '', high = ''] = RANGE.exec(text.replace(/\s/g, '')) ?? [];
  if (name === undefined) throw new RangeError(mustBe('range', '[FUNC.]OPERAND=LOW..HIGH', text));
  const meant = catalogue.funcs.filter(
    ({ id }) => funcName === undefined || id === catalogue.idOf(funcName),
  );
  if (!meant.some(({ operands }) => operands.some((operand) => operand.name === name))) {
    const all = catalogue.funcs.flatMap((func) =>
      func.operands.map((each) => `${func.name}.${each.name}`),
    );
    throw new RangeError(`--range ${text} names no operand. They are: ${all.join(', ')}`);
  }
  const narrowed = (func: Func, operand: Operand): Operand => {
    if (operand.name !== name || !meant.includes(func)) return operand;
    const bound = (word: string): number =>
      parseValue(`the range of ${func.name}.${name}`, word, operand.type);
    const [min, max] = [bound(low), bound(high)];
    if (min > max) throw new RangeError(`--range ${text} is empty: the lower bound comes first`);
    return { ...operand, min, max };
  };
  const funcs = catalogue.funcs.map((func) => ({
    ...func,
    operands: func.operands.map((each) => narrowed(func, each)),
  }));
  return new Catalogue(funcs, catalogue.isPlain);
}

/** A `--range` for a message to suggest. */
export function someRange({ name, operands }: Func): string {
  const widest = operands.findLast((each) => !isNarrowed(each)) ?? operands[0];
  return `--range ${name}.${widest?.name ?? 'a'}=0..${Math.min(widest?.type.max ?? 0, 1000)}`;
}

export class Selection {
  /** With the operands narrowed to their ranges. */
  readonly catalogue: Catalogue;
  /** The one call that was asked for, if one was. */
  readonly only: Call | undefined;
  /** The functions to check. */
  readonly funcs: readonly Func[];
  private readonly ids: ReadonlySet<number> | undefined;

  constructor(
    private readonly settings: Settings,
    whole: Catalogue,
  ) {
    const catalogue = (this.catalogue = settings.ranges.reduce(withRange, whole));
    this.only = settings.only === undefined ? undefined : catalogue.parseCall(settings.only);
    // A catalogue of plain functions holds only those that were asked for.
    const named = (catalogue.isPlain ? [] : settings.funcs).map((text) => {
      const func = catalogue.find(catalogue.idOf(text) ?? -1);
      if (func) return func.id;
      const names = catalogue.funcs.map(({ name }) => name).join(', ');
      throw new RangeError(mustBe('func', `one of ${names}`, text));
    });
    this.ids = named.length > 0 ? new Set(named) : undefined;
    this.funcs = catalogue.funcs.filter(
      ({ id }) => (this.ids?.has(id) ?? true) && id === (this.only?.func ?? id),
    );
    const vast =
      settings.exhaustive && this.funcs.find((func) => inputCount(func) > MOST_EXHAUSTIVE);
    if (vast) {
      throw new RangeError(
        `${vast.name} has about 2^${Math.ceil(Math.log2(inputCount(vast)))} inputs, and --exhaustive takes at most ` +
          `2^${Math.log2(MOST_EXHAUSTIVE)}. Narrow its operands, as with ${someRange(vast)}, or pick others with --func.`,
      );
    }
  }

  /** Whether a call may be left out for its class. */
  get skipsClasses(): boolean {
    return this.settings.skip.length > 0;
  }

  /** Whether only calls that have no result were asked for. */
  get isOnlyInvalid(): boolean {
    return this.settings.skip.includes('ordinary') && this.settings.skip.includes('overflow');
  }

  /** The flag that leaves such a call out, if any does. */
  skipReason(id: number, situation: Situation): string | undefined {
    if (this.ids && !this.ids.has(id)) return 'left out by --func';
    const caseClass = classOf(situation);
    return this.settings.skip.includes(caseClass) ? `left out by --skip ${caseClass}` : undefined;
  }
}
