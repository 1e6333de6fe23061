// What `--func`, `--range`, `--skip` and `--case` leave of a catalogue.
import { mustBe } from '../../core/describe';
import type { Settings } from '../options';
import type { Block } from '../values/block';
import type { Call, Situation } from './call';
import type { Catalogue } from './catalogue';
import { hasArrays, hasState, holdsAll, inputCount, isNarrowed } from './func';
import type { Func } from './func';
import { withRanges } from './ranges';

/** At a hundred million calls a second, this takes about ten minutes. */
const MOST_EXHAUSTIVE = 2 ** 36;

/** The offsets in a block have 32 bits. */
const MOST_BYTES = 2 ** 29;

const bytesIn = ({ operands }: Func): number =>
  operands
    .map(({ domain }) => domain.extent)
    .reduce((sum, { lengths, type }) => sum + ((lengths?.most ?? 0) * type.bits) / 8, 0);

function tooVast(func: Func): RangeError {
  const { name, operands } = func;
  const widest =
    operands.findLast(({ domain }) => domain.extent.rangeText === undefined) ?? operands[0];
  if (hasArrays(func) || !widest)
    return new RangeError(
      `${name} takes an array or text, so --exhaustive cannot run its every input. Pick others with --func.`,
    );
  const bits = Math.ceil(Math.log2(Math.min(inputCount(func), Number.MAX_VALUE)));
  const { type } = widest.domain.extent;
  const range = type.kind === 'float' ? '1..1.000001' : `0..${Math.min(Number(type.max), 1000)}`;
  return new RangeError(
    `${name} has about 2^${bits} inputs, and --exhaustive takes at most ` +
      `2^${Math.log2(MOST_EXHAUSTIVE)}. Narrow its operands, as with --range ${name}.${widest.name}=${range}, or pick others with --func.`,
  );
}

export class Selection {
  /** With the operands narrowed to their ranges. */
  readonly catalogue: Catalogue;
  /** The calls that were asked for, if any were. */
  readonly only: readonly Call[] | undefined;
  /** The functions to check. */
  readonly funcs: readonly Func[];
  /** Those of them with an operand that has fewer values than its type. */
  readonly narrowed: ReadonlySet<Func>;
  private readonly ids: ReadonlySet<number> | undefined;

  /** `names` are the only functions to check; empty for all. */
  constructor(
    private readonly settings: Settings,
    whole: Catalogue,
    names: readonly string[] = settings.func,
  ) {
    const catalogue = (this.catalogue = withRanges(whole, settings.range));
    this.only =
      settings.case.length > 0 ? settings.case.map((text) => catalogue.parseCall(text)) : undefined;
    const named = names.map((text) => {
      const func = catalogue.find(catalogue.idOf(text) ?? -1);
      if (func) return func.id;
      const all = catalogue.funcs.map(({ name }) => name).join(', ');
      throw new RangeError(mustBe('func', `one of ${all}`, text));
    });
    this.ids = named.length > 0 ? new Set(named) : undefined;
    this.funcs = catalogue.funcs.filter(
      ({ id }) =>
        (this.ids?.has(id) ?? true) && (this.only?.some(({ func }) => func === id) ?? true),
    );
    this.narrowed = new Set(this.funcs.filter(isNarrowed));
    const vast =
      settings.exhaustive &&
      this.funcs.find((func) => !hasState(func) && inputCount(func) > MOST_EXHAUSTIVE);
    if (vast) throw tooVast(vast);
    const bulky = this.funcs.find((func) => bytesIn(func) > MOST_BYTES);
    if (bulky)
      throw new RangeError(
        `the arrays of one call of ${bulky.name} would take over ${MOST_BYTES / 2 ** 20} MiB. Give a smaller --size or --range.`,
      );
  }

  /** Whether a call may be left out for its class. */
  get skipsClasses(): boolean {
    return this.settings.skip.length > 0;
  }

  /** Whether only calls that have no result were asked for. */
  get isOnlyInvalid(): boolean {
    return this.settings.skip.includes('ordinary') && this.settings.skip.includes('overflow');
  }

  /** Which flag leaves this call out, if any does. */
  skipReason(calls: Block, row: number): string | undefined {
    const { catalogue, ids } = this;
    if (ids && !ids.has(catalogue.idAt(calls, row))) return 'left out by --func';
    const reason = this.skipsClasses && this.classReason(catalogue.situationAt(calls, row));
    if (reason) return reason;
    const func = catalogue.funcAt(calls, row);
    if (!func || !this.narrowed.has(func) || this.only || calls.isSwept) return undefined;
    return holdsAll(func, catalogue.caseAt(calls, row).args) ? undefined : 'left out by --range';
  }

  classReason(situation: Situation): string | undefined {
    const caseClass = situation.class;
    return this.settings.skip.includes(caseClass) ? `left out by --skip ${caseClass}` : undefined;
  }
}
