// Narrows operands as `--range` says.
import { mustBe } from '../../core/describe';
import type { Domain } from '../values/domain';
import type { Catalogue } from './catalogue';
import type { Func, Operand } from './func';

interface Range {
  readonly text: string;
  /** The operand, with its function if that is given. */
  readonly target: string;
  readonly low: string;
  readonly high: string;
}

function parseRange(text: string): Range {
  const [, target, low = '', high = ''] =
    /^([^=]+)=(.+?)\.\.(.+)$/.exec(text.replace(/\s/g, '')) ?? [];
  if (target === undefined) throw new RangeError(mustBe('range', '[FUNC.]OPERAND=LOW..HIGH', text));
  return { text, target, low, high };
}

/** What a range may call the length of an operand. */
export function lengthNames({ name, domain, lengthName }: Operand): string[] {
  const isFree = domain.extent.lengths?.limit !== undefined;
  return isFree ? [...(lengthName === undefined ? [] : [lengthName]), `${name}.length`] : [];
}

export function withRanges(catalogue: Catalogue, texts: readonly string[]): Catalogue {
  if (texts.length === 0) return catalogue;
  const ranges = texts.map(parseRange);
  const unused = new Set(ranges);

  /** The range for an operand of these names. One that names its function beats one that does not. */
  function rangeFor(func: Func, names: readonly string[]): Range | undefined {
    const general = ranges.filter(({ target }) => names.includes(target));
    const isOwn = ({ target }: Range, name: string): boolean =>
      target.endsWith(`.${name}`) && catalogue.idOf(target.slice(0, -name.length - 1)) === func.id;
    const own = ranges.filter((range) => names.some((name) => isOwn(range, name)));
    for (const each of [...general, ...own]) unused.delete(each);
    const [range, ...others] = own.length > 0 ? own : general;
    const other = others.find(({ low, high }) => low !== range?.low || high !== range.high);
    if (!range || !other) return range;
    throw new RangeError(
      `--range ${range.text} and --range ${other.text} name the same operand. Give each a run of its own.`,
    );
  }

  function narrowed(func: Func, operand: Operand): Domain {
    const sharing = func.operands.filter(
      (each) => each === operand || (each.lengthName && each.lengthName === operand.lengthName),
    );
    const values = rangeFor(func, [operand.name]);
    const lengths = rangeFor(func, sharing.flatMap(lengthNames));
    const what = `the range of ${func.name}.${operand.name}`;
    const domain = values ? operand.domain.narrowed(what, values.low, values.high) : operand.domain;
    return lengths ? domain.narrowed(what, lengths.low, lengths.high, true) : domain;
  }

  const funcs = catalogue.funcs.map((func) => ({
    ...func,
    operands: func.operands.map((each) => ({ ...each, domain: narrowed(func, each) })),
  }));
  const [stray] = unused;
  if (!stray) return catalogue.with(funcs);
  const all = funcs.flatMap(({ name, operands }) =>
    operands
      .flatMap((each) => [each.name, ...lengthNames(each).slice(0, 1)])
      .map((own) => `${name}.${own}`),
  );
  throw new RangeError(
    `--range ${stray.text} names no operand. They are: ${[...new Set(all)].join(', ')}`,
  );
}
