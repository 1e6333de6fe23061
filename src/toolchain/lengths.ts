// Which length goes with each pointer of a function. A wrong one lets C write outside an array, so a
// length that neither the declaration nor `--size` settles is asked for.
import { mustBe } from '../core/describe';
import { TYPES } from '../core/value-types';
import type { ProbedType } from './probe';

/** A call's arrays must fit in memory many times over. */
export const LARGEST_SIZE = 2 ** 24;

/** A count of elements, the name of the operand that has it, or `TEXT`. */
export type Length = number | string | typeof TEXT;

/** For a `const char *` that ends with a NUL. */
export const TEXT = Symbol('text');

export interface NamedType extends ProbedType {
  readonly name: string;
}

/** A value of `--size`. */
export interface Size {
  readonly text: string;
  readonly func: string | undefined;
  readonly pointer: string;
  readonly length: number | string;
}

export function parseSize(text: string): Size {
  const [, func, pointer, given = ''] =
    /^(?:(.+)\.)?([^.=]+)=([\p{ID_Continue}$]+)$/u.exec(text.replace(/\s/g, '')) ?? [];
  const length = /^\d/.test(given) ? Number(given) : given;
  const isLength =
    typeof length === 'string' || (Number.isInteger(length) && length <= LARGEST_SIZE);
  if (pointer !== undefined && isLength) return { text, func, pointer, length };
  const forms = `[FUNC.]POINTER=N, with N up to ${LARGEST_SIZE}, or with an operand's name or "text" for N`;
  throw new RangeError(mustBe('size', forms, text));
}

const LENGTH_WORDS = 'len|length|size|sz|count|cnt|cap|capacity|bytes|n|num';

/** The names that make an integer the length of the pointer right before it. */
const PLAIN_LENGTH = /^n$|(len|length|size|count)$/i;

const canBeLength = ({ type, pointer, handle, enumerators }: NamedType): boolean =>
  type !== 'void' &&
  type !== 'bool' &&
  TYPES[type].kind !== 'float' &&
  !pointer &&
  !handle &&
  !enumerators?.length;

export const canBeText = ({ pointer }: ProbedType): boolean =>
  pointer !== undefined && pointer.isChar && pointer.isConst;

/** Such as ` max dst size ` for `maxDstSize`. */
const wordsOf = (name: string): string =>
  ` ${name
    .replace(/(?<=[a-z\d])(?=[A-Z])|_+/g, ' ')
    .trim()
    .toLowerCase()} `;

const hasLengthWord = (words: string): boolean => new RegExp(` (${LENGTH_WORDS}) `).test(words);

const isPlainLength = (operand: NamedType): boolean =>
  canBeLength(operand) && (operand.isSize === true || PLAIN_LENGTH.test(operand.name));

const looksLikeLength = (operand: NamedType | undefined): boolean =>
  operand !== undefined &&
  (isPlainLength(operand) || (canBeLength(operand) && hasLengthWord(wordsOf(operand.name))));

/** Whether a name such as `out_len`, `maxOutSize` or `outlen` is a length that holds the pointer's name. */
function isNamedAfter(length: string, pointer: string): boolean {
  const [words, own] = [wordsOf(length), wordsOf(pointer)];
  if (words.includes(own)) return hasLengthWord(words.replace(own, ' '));
  const [run, part] = [words.replaceAll(' ', ''), own.replaceAll(' ', '')];
  return LENGTH_WORDS.split('|').some((word) => run === part + word || run === word + part);
}

/** The pointers that an operand is the length of, by its name. `in_buf_len` is not that of `in`. */
function ownersOf(length: NamedType, operands: readonly NamedType[]): NamedType[] {
  const named = operands.filter(
    ({ pointer, name }) => pointer && canBeLength(length) && isNamedAfter(length.name, name),
  );
  return named.filter(
    (each) => !named.some(({ name }) => name !== each.name && name.includes(each.name)),
  );
}

/** As in `(src, dst, a_size, b_size)`, where a length's place does not say whose it is. */
function isInRowOfPointers(operands: readonly NamedType[], k: number): boolean {
  const end = operands.findIndex(({ pointer }, at) => at > k && !pointer);
  return (
    operands[end - 2]?.pointer !== undefined &&
    looksLikeLength(operands[end]) &&
    looksLikeLength(operands[end + 1])
  );
}

/** What the declaration says of the pointer at `k`. Undefined where that is nothing, or is not clear. */
export function guessLength(operands: readonly NamedType[], k: number): Length | undefined {
  const [pointer, next] = [operands[k] as NamedType, operands[k + 1]];
  const { bound } = pointer;
  if (typeof bound === 'number') return bound > 0 && bound <= LARGEST_SIZE ? bound : undefined;
  if (bound !== undefined)
    return operands.find((each) => each.name === bound && canBeLength(each))?.name;
  const [named, ...rivals] = operands.filter((each) => ownersOf(each, operands).includes(pointer));
  if (named) return rivals.length === 0 ? named.name : undefined;
  if (isInRowOfPointers(operands, k)) return undefined;
  if (next && isPlainLength(next) && ownersOf(next, operands).length === 0) return next.name;
  return canBeText(pointer) ? TEXT : undefined;
}

/** Undefined if this `--size` makes no sense for the pointer. An operand may be named `text`. */
function lengthFrom(
  { length }: Size,
  pointer: NamedType,
  operands: readonly NamedType[],
): Length | undefined {
  if (typeof length === 'number') return length;
  if (operands.some((each) => each.name === length && canBeLength(each))) return length;
  return length === 'text' && canBeText(pointer) ? TEXT : undefined;
}

/** A function whose types can all be taken. */
export interface Prototype {
  /** Those that `--size` may call it by. */
  readonly names: readonly string[];
  readonly operands: readonly NamedType[];
}

export interface GivenLength {
  readonly size: Size;
  readonly length: Length;
}

/**
 * The `--size` of each pointer that gets one. One without a function's name goes to the pointers of
 * that name which have no guess, or to all of them if each has one. Text is only a last resort, so it
 * counts as no guess.
 */
export function givenLengths(
  sizes: readonly Size[],
  prototypes: readonly Prototype[],
): Map<NamedType, GivenLength> {
  const given = new Map<NamedType, GivenLength>();
  // Those that name their function come first, since they win.
  for (const size of sizes.toSorted((a, b) => Number(!a.func) - Number(!b.func))) {
    const pointers = prototypes.flatMap(({ names, operands }) => {
      const k = operands.findIndex(({ name, pointer }) => pointer && name === size.pointer);
      const pointer = operands[k];
      if (!pointer || (size.func && !names.includes(size.func))) return [];
      const hasGuess = (guessLength(operands, k) ?? TEXT) !== TEXT;
      return [{ pointer, hasGuess, length: lengthFrom(size, pointer, operands) } as const];
    });
    const fitting = pointers.filter(({ length }) => length !== undefined);
    if (pointers.length > 0 && fitting.length === 0)
      throw new RangeError(
        `--size ${size.text}: ${size.length === 'text' ? 'only a const char * can be text' : `${size.func ?? 'the C'} has no integer operand named ${size.length} beside ${size.pointer}`}`,
      );
    const open = fitting.filter(({ hasGuess }) => !hasGuess);
    for (const { pointer, length = 0 } of open.length > 0 ? open : fitting) {
      const other = given.get(pointer);
      if (!other) given.set(pointer, { size, length });
      else if (other.length !== length && !other.size.func === !size.func)
        throw new RangeError(`--size ${other.size.text} and --size ${size.text} disagree`);
    }
  }
  return given;
}
