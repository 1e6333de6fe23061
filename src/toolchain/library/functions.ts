// Chooses the functions of a library. It takes more than `verify` does: handles, text as a result, and
// functions that take nothing or give nothing.
import { groupedBy } from '../../core/grouped-by';
import type { HandleType, Signature } from '../../core/signature';
import type { Compiler } from '../compiler';
import { functionNamed, isTaken } from '../defined';
import type { Defined, PlainFunction } from '../defined';
import { canBeText, givenLengths, guessLength, parseSize } from '../lengths';
import type { NamedType } from '../lengths';
import { OTHER_POINTER } from '../probe';
import type { ProbedType } from '../probe';
import { RETURNS_POINTER, signatureOf, typedFunction } from '../signatures';
import { structPointersOf } from './structs';
import type { StructPointer } from './structs';

export const LIBRARY_RULE =
  'Operands may be integers, floats, arrays of those, text and pointers to structs, and the result a number, ' +
  'a const char * or a pointer to a struct. Anything else needs a wrapper; docs/calling-c.md shows some.';

/** Those of `verify` that would mislead here, where some pointers are taken. */
const REASONS: Partial<Record<string, string>> = {
  [`it takes ${OTHER_POINTER}`]:
    'it takes a pointer to neither numbers nor one struct with a plain name',
  [RETURNS_POINTER]: 'it returns a pointer that is neither a const char * nor one to a struct',
};

/** The values of the flags of these names. */
export interface PlainOptions {
  readonly func: readonly string[];
  readonly size: readonly string[];
  readonly init: readonly string[];
  readonly free: readonly string[];
}

export interface Chosen {
  readonly functions: readonly PlainFunction[];
  /** Those of them that the user named, which must not be left out. */
  readonly named: readonly PlainFunction[];
  readonly leftOut: readonly Defined[];
  /** Each operand that was taken for one struct, though a length seems to go with it. */
  readonly maybeArrays: ReadonlyMap<string, readonly string[]>;
}

const addressType = (handle?: HandleType): ProbedType => ({
  type: 'uint64',
  ...(handle && { handle }),
});

/** The handles that would get a length if they were arrays, where no array has taken that length. */
function withSpareLength(operands: readonly NamedType[], signature: Signature): string[] {
  const asArrays = operands.map((each) =>
    each.handle ? { ...each, pointer: { isConst: false, isChar: false } } : each,
  );
  const isSpare = (length: unknown): boolean =>
    length !== undefined && !signature.operands.some(({ array }) => array?.length === length);
  return asArrays.flatMap(({ name, handle }, k) =>
    handle && isSpare(guessLength(asArrays, k)) ? name : [],
  );
}

/** Gives a signature to each that has none for `verify`, and can have one here. */
function widened(
  defined: readonly Defined[],
  pointers: readonly StructPointer[],
  sizes: readonly string[],
): [Defined[], Chosen['maybeArrays']] {
  const bySource = groupedBy(pointers, ({ source }) => source);
  const prototypes = defined.map(({ name, source }) => {
    if (!source) return undefined;
    const handleAt = (at: number): HandleType | undefined =>
      bySource.get(source)?.find(({ position }) => position === at)?.handle;
    const [result = ''] = source.types;
    const pointee =
      typeof result === 'object' && canBeText(result) ? ('text' as const) : handleAt(0);
    const types = source.types.map((type, at) =>
      handleAt(at) || (at === 0 && pointee) ? addressType(handleAt(at)) : type,
    );
    return { typed: typedFunction(name, source.definition, types), pointee };
  });
  const typedOnes = prototypes.flatMap((each) =>
    typeof each?.typed === 'object' ? each.typed : [],
  );
  const given = givenLengths(sizes.map(parseSize), typedOnes);
  const maybeArrays = new Map<string, string[]>();
  const all = defined.map((each, i): Defined => {
    const { typed, pointee } = prototypes[i] ?? {};
    if (isTaken(each) || typed === undefined) return each;
    if (typeof typed === 'string') return { ...each, reason: REASONS[typed] ?? typed };
    const { signature, reason, needsSize } = signatureOf(typed, given);
    if (signature) maybeArrays.set(each.name, withSpareLength(typed.operands, signature));
    return {
      ...each,
      sizes: typed.operands.flatMap((operand) => given.get(operand)?.size.text ?? []),
      signature: signature && { ...signature, ...(pointee && { pointee }) },
      reason,
      needsSize,
    };
  });
  return [all, maybeArrays];
}

/** `text` is `FUNC`, or `FUNC.OPERAND` for a function that takes several handles. */
function withFreed(defined: readonly Defined[], text: string): Defined[] {
  const [, name = text, operand] = defined.some((each) => each.name === text)
    ? []
    : (/^(.+)\.([^.]+)$/.exec(text) ?? []);
  const func = functionNamed(defined, name, LIBRARY_RULE);
  const handles = func.signature.operands.filter(({ handle }) => handle);
  const [freed, other] = handles.filter((each) => each.name === (operand ?? each.name));
  if (!freed || other || handles.some((each) => each !== freed && each.handle?.isFreed)) {
    const flags = handles.map((each) => `--free ${name}.${each.name}`).join(' or ');
    const advice = flags ? `give one of ${flags}` : `${name} takes no pointer to a struct`;
    throw new RangeError(`--free ${text} must name one handle to end: ${advice}`);
  }
  const operands = func.signature.operands.map((each) =>
    each === freed && each.handle ? { ...each, handle: { ...each.handle, isFreed: true } } : each,
  );
  return defined.map((each) =>
    each === func ? { ...func, signature: { ...func.signature, operands } } : each,
  );
}

/** A `new_NAME` for each complete struct that an operand points to. */
function makersOf(pointers: readonly StructPointer[]): PlainFunction[] {
  const byWord = groupedBy(
    pointers.filter(({ position }) => position > 0),
    ({ word }) => word,
  );
  return [...byWord].flatMap(([word, uses]) => {
    // Where one word names two structs, each is known by its handle's name.
    const distinct = new Map(uses.map((each) => [each.handle.struct, each]));
    return [...distinct].flatMap(([struct, each]) => {
      if (!each.maker) return [];
      const { source, structSize, alignment } = each.maker;
      const name = `new_${distinct.size > 1 ? struct : word}`;
      const pointee = { struct, isConst: false };
      const signature: Signature = {
        name,
        operands: [],
        result: 'uint64',
        pointee,
        alignment,
        prototype: '',
      };
      return { name, fullName: name, signature, source, structSize };
    });
  });
}

export async function chooseFunctions(
  compiler: Compiler,
  forVerify: readonly Defined[],
  inits: readonly Defined[],
  { func, size, free }: PlainOptions,
): Promise<Chosen> {
  const untaken = forVerify.flatMap((each) => (isTaken(each) ? [] : (each.source ?? [])));
  const pointers = await structPointersOf(compiler, untaken);
  const [all, maybeArrays] = widened(forVerify, pointers, size);
  const defined = free.reduce<readonly Defined[]>(withFreed, all);
  const makers = makersOf(pointers).filter(
    ({ name }) => !defined.some((each) => each.name === name),
  );
  const frees = ({ signature }: PlainFunction): boolean =>
    signature.operands.some(({ handle }) => handle?.isFreed);
  const named = [
    ...func.map((name) => functionNamed([...defined, ...makers], name, LIBRARY_RULE)),
    ...defined.filter(isTaken).filter(frees),
  ];
  const isOnlyInit = ({ name }: Defined): boolean =>
    inits.some((each) => each.name === name && !isTaken(each));
  const wanted = func.length > 0 ? named : defined.filter((each) => !isOnlyInit(each));
  return {
    functions: [...new Set([...wanted.filter(isTaken), ...makers])],
    named,
    leftOut: wanted.filter((each) => !isTaken(each) && each.name !== 'main'),
    maybeArrays,
  };
}

/** Without each `new_NAME` whose struct none of the others takes. */
export function usedAmong(functions: readonly PlainFunction[]): PlainFunction[] {
  const operands = functions.flatMap(({ signature }) => signature.operands);
  const structs = new Set(operands.map(({ handle }) => handle?.struct));
  return functions.filter(
    ({ structSize, signature }) =>
      !structSize || structs.has((signature.pointee as HandleType).struct),
  );
}
