// The functions that a run is about. A catalogue turns their calls into rows and text, and back.
import { notAFunc } from '../../core/call-text';
import { TYPES } from '../../core/value-types';
import type { Scalar } from '../../core/value-types';
import { Block } from '../values/block';
import type { Domain } from '../values/domain';
import { numbersOf } from '../values/domains';
import { lengthOf } from '../values/value';
import type { Value } from '../values/value';
import { ORDINARY } from './call';
import type { Call, Case, Situation } from './call';
import type { Func } from './func';

export const UNKNOWN_ID = 'unknown id';

/** Text in quotes, an array in brackets, or anything else up to a space. */
const WORD = /"[^"\\]*(?:\\.[^"\\]*)*"(?!\S)|\[[^\]]*\](?!\S)|\S+/gs;

/** Each function has an entry of its own. A subclass may put several behind one. */
export class Catalogue {
  /** How many of a function's passed cases are kept, to test causes against. */
  readonly sampleSize: number = 256;
  /** What the report calls it when the port refuses a call that has a result. */
  readonly refusalSymptom: string = 'throws';
  /** For a function without `--ok`: the result that most calls have. */
  readonly usualResults = new Map<Func | undefined, Scalar>();
  private readonly byId: ReadonlyMap<number, Func>;

  constructor(readonly funcs: readonly Func[]) {
    this.byId = new Map(funcs.map((func) => [func.id, func]));
  }

  /** A catalogue of the same class, with these functions. */
  with(funcs: readonly Func[]): this {
    return Reflect.construct(this.constructor, [funcs]) as this;
  }

  find(id: number): Func | undefined {
    return this.byId.get(id);
  }

  /** Its name, or its id if it has none. */
  reportedName(id: number): string | number {
    const name = this.find(id)?.name;
    return name === undefined || name === String(id) ? id : name;
  }

  idOf(text: string): number | undefined {
    const wanted = text.trim();
    const named =
      this.funcs.find(({ name }) => name === wanted) ??
      this.funcs.find(({ name }) => name.toUpperCase() === wanted.toUpperCase());
    return named?.id;
  }

  /** What a host calls in order to reach this function. */
  entryOf(id: number): Pick<Func, 'id' | 'signature'> {
    return this.find(id) as Func;
  }

  /** An empty block, which takes the calls of any function with the same entry as this one. */
  blockFor(func: number, capacity: number): Block {
    const { id, signature } = this.entryOf(func);
    return Object.assign(new Block(signature, capacity), { id });
  }

  rowOf({ args }: Call): readonly Value[] {
    return args;
  }

  idAt(block: Block, _row: number): number {
    return block.id;
  }

  funcAt(block: Block, row: number): Func | undefined {
    return this.find(this.idAt(block, row));
  }

  caseAt(block: Block, row: number): Case {
    const args = block.operands.map((_, k) => block.valueAt(k, row));
    return { func: this.idAt(block, row), args, why: block.whyOf(row) };
  }

  /** As far as the call alone shows. An original may yet say that an `ordinary` one overflows. */
  situationAt(_block: Block, _row: number): Situation {
    return ORDINARY;
  }

  /** A guess. If the usual result is negative, any negative one is taken for an error code. */
  looksRefused(func: Func | undefined, result: Scalar): boolean {
    const usual = this.usualResults.get(func);
    return usual !== undefined && (usual < 0 ? result < 0 : result === usual);
  }

  /** An operand that the function does not have, as in a call of an unknown id, is any `int`. */
  domainOf(func: number, k: number): Domain {
    return this.find(func)?.operands[k]?.domain ?? numbersOf(TYPES.int32);
  }

  operandTexts({ func, args }: Call): string[] {
    return args.map((value, k) => this.domainOf(func, k).show(value));
  }

  /** The form that `--case` takes. */
  callText(call: Call): string {
    return [this.reportedName(call.func), this.operandTexts(call), call.misuse ?? []]
      .flat()
      .join(' ');
  }

  parseCall(text: string): Call {
    const [name = '', ...words] = text.match(WORD) ?? [];
    const id = this.idOf(name);
    const names = this.funcs.map((func) => func.name);
    if (id === undefined) throw new RangeError(notAFunc(name, names));
    return this.callOf(id, words);
  }

  /** Less for a call that is easier to read. An unknown id counts as an operand. */
  weight({ func, args }: Call): bigint {
    const start = this.find(func) ? 0n : BigInt(4 * Math.abs(func));
    return args.reduce<bigint>(
      (sum, value, k) => sum + this.domainOf(func, k).weight(value),
      start,
    );
  }

  protected callOf(id: number, words: readonly string[]): Call {
    const { name, operands } = this.find(id) as Func;
    const names = operands.map((operand) => operand.name);
    if (words.length !== names.length)
      throw new RangeError(
        `${name} takes ${names.length} (${names.join(', ')}), but the call has ${words.length} operands`,
      );
    const args = operands.map((each, k) => each.domain.parse(each.name, words[k] ?? ''));
    for (const [k, { name: own, lengthFrom = k }] of operands.entries())
      if (lengthOf(args[k] ?? 0) !== lengthOf(args[lengthFrom] ?? 0))
        throw new RangeError(`${own} must be as long as ${names[lengthFrom] ?? ''}`);
    return { func: id, args };
  }
}
