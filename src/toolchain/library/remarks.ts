// What the user should know of a library that was built.
import { listed } from '../../core/listed';
import { guessedLengths, isComparable } from '../../core/signature';
import type { PlainCode, PlainFunction } from '../defined';
import type { Variable } from '../state';
import type { Chosen } from './functions';

/** A sentence for each variable that is read, and that only a function without operands sets. */
export function unsetWarnings(
  { defined }: PlainCode,
  functions: readonly PlainFunction[],
): string[] {
  const ordinary = functions.filter(({ signature }) => isComparable(signature));
  const taken = new Set(ordinary.map(({ name }) => name));
  const canBeInit = (name: string): boolean =>
    defined.some((each) => each.name === name && each.source?.definition.operands.length === 0);
  const readers = new Map<Variable, string>();
  for (const { name, variables = [] } of ordinary) {
    for (const variable of variables) if (!readers.has(variable)) readers.set(variable, name);
  }
  return [...readers].flatMap(([{ name, changedBy }, reader]) => {
    const init = changedBy.find(canBeInit);
    if (init === undefined || changedBy.some((each) => taken.has(each))) return [];
    return `${reader} reads ${name}, which ${init} sets. To call that as the library loads, add --init ${init}`;
  });
}

/** Each guess is shown, since a call that relies on a wrong one can crash Node. */
export function guessNotes(functions: readonly PlainFunction[], { maybeArrays }: Chosen): string[] {
  const lengths = functions.flatMap(({ name, signature }) => {
    const own = guessedLengths(signature).join(', and ');
    return own ? `\n  in ${name}, ${own}` : [];
  });
  const structs = functions.flatMap(
    ({ name }) => maybeArrays.get(name)?.map((each) => `${name}.${each}`) ?? [],
  );
  return [
    lengths.length > 0
      ? `these lengths are guesses, which --size overrules:${lengths.join('')}`
      : [],
    structs.length > 0
      ? `each of these is taken for one struct, though another operand may be its length. An array of structs needs a wrapper: ${listed(structs)}`
      : [],
  ].flat();
}

/** Names the structs that the C gives out, and whose end nobody has told us of. */
export function unfreedNotes(functions: readonly PlainFunction[]): string[] {
  const handles = functions.flatMap(({ signature }) =>
    signature.operands.flatMap(({ handle }) => handle ?? []),
  );
  const unfreed = functions.flatMap(({ structSize, source, signature: { pointee } }) => {
    if (structSize || source?.definition.isStatic || typeof pointee !== 'object' || pointee.isConst)
      return [];
    return handles.some(({ struct, isFreed }) => isFreed && struct === pointee.struct)
      ? []
      : pointee.struct;
  });
  if (unfreed.length === 0) return [];
  return [
    `if a function frees ${listed([...new Set(unfreed)])}, name it with --free, or a later use of its handle can crash Node`,
  ];
}

export function threadNotes({ text }: PlainCode): string[] {
  if (!/\b(_Thread_local|__thread|thread_local)\b/.test(text)) return [];
  return [
    'the C has a thread-local variable, and each async call may run on another thread. To read what such a call set, do both in one wrapper',
  ];
}
