// The functions that a run is about, and their calls as text.
import { notAFunc, parseCall, parseFunc } from '../../core/call-text';
import { mustBe } from '../../core/describe';
import { arityOf, FUNC_NAMES } from '../../core/functions';
import { INT_TYPES } from '../../core/int-types';
import type { IntType } from '../../core/int-types';
import { misuseText, parseMisuse } from './call';
import type { Call } from './call';
import { holds, operandOf } from './func';
import type { Func } from './func';
import { knownAbout } from './ours';

export const UNKNOWN_ID = 'unknown id';

/** A function behind someone's math_call. */
export function tableFunc(id: number, name: string, arity: number): Func {
  const operands = ['a', 'b', 'c', 'd']
    .slice(0, arity)
    .map((each) => operandOf(each, INT_TYPES.int32));
  return { id, name, operands, result: INT_TYPES.int32, known: knownAbout(id, name, arity) };
}

export const OUR_FUNCS = FUNC_NAMES.map((name, id) => tableFunc(id, name, arityOf(id)));

/** Decimal or hexadecimal, and within the type. `what` names it in the error. */
export function parseValue(what: string, text: string, type: IntType): number {
  const [, sign, digits] = /^([+-]?)(\d+|0x[\da-f]+)$/i.exec(text) ?? [];
  const named = type === INT_TYPES.bool ? ['false', 'true'].indexOf(text) : -1;
  const value = named >= 0 ? named : (sign === '-' ? -1 : 1) * Number(digits) + 0;
  if (holds(type, value)) return value;
  throw new RangeError(mustBe(what, `an integer from ${type.min} to ${type.max}`, text));
}

export class Catalogue {
  /** Their `MAX_FUNC_ID`. */
  readonly end: number;
  private readonly byId: ReadonlyMap<number, Func>;

  /** `isPlain`: they are plain functions, so their ids and argc are nobody's business but ours. */
  constructor(
    readonly funcs: readonly Func[] = OUR_FUNCS,
    readonly isPlain = false,
  ) {
    this.end = Math.max(...funcs.map(({ id }) => id)) + 1;
    this.byId = new Map(funcs.map((func) => [func.id, func]));
  }

  find(id: number): Func | undefined {
    return this.byId.get(id);
  }

  /** Its name, or its id if it has none. */
  reportedName(id: number): string | number {
    const name = this.find(id)?.name;
    return name === undefined || name === String(id) ? id : name;
  }

  /** Our name for the id, if it fits here: the function has that name, or one like `OP_ADD`. */
  ourName(id: number): string | undefined {
    const [ours, theirs] = [FUNC_NAMES[id], this.find(id)?.name.toUpperCase()];
    const isTaken = this.funcs.some((func) => func.id !== id && func.name.toUpperCase() === ours);
    return ours && !isTaken && theirs?.includes(ours) ? ours : undefined;
  }

  /** The id that a name or number stands for, which need not be a valid one. */
  idOf(text: string): number | undefined {
    const wanted = text.trim();
    const named =
      this.funcs.find(({ name }) => name === wanted) ??
      this.funcs.find(({ name }) => name.toUpperCase() === wanted.toUpperCase());
    if (named || this.isPlain) return named?.id;
    const id = parseFunc(text);
    const isOurName = FUNC_NAMES.includes(wanted.toUpperCase());
    return id !== undefined && isOurName && !this.ourName(id) ? undefined : id;
  }

  /** The form that `--case` takes. */
  callText({ func, args, misuse }: Call): string {
    return [this.find(func)?.name ?? func, ...args, ...(misuse ? [misuseText(misuse)] : [])].join(
      ' ',
    );
  }

  parseCall(text: string): Call {
    const [name = '', ...words] = text.trim().split(/\s+/);
    const id = this.idOf(name);
    if (id === undefined)
      throw new RangeError(
        notAFunc(
          name,
          this.funcs.map((func) => func.name),
        ),
      );
    if (!this.isPlain) {
      const misuse = parseMisuse(words.at(-1));
      return { ...parseCall([String(id), ...(misuse ? words.slice(0, -1) : words)]), misuse };
    }
    const { operands } = this.find(id) as Func;
    if (words.length !== operands.length) {
      const names = operands.map((operand) => operand.name).join(', ');
      throw new RangeError(
        `${name} takes ${operands.length} (${names}), but the call has ${words.length} operands`,
      );
    }
    return {
      func: id,
      args: operands.map((each, k) => parseValue(each.name, words[k] ?? '', each.type)),
    };
  }
}
