// Makes cases of what `--samples` and `--calls` name. Samples are read when they are needed, and not kept.
import { existsSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { listed } from '../../core/listed';
import { givenOperands } from '../../core/signature';
import type { Parameter } from '../../core/signature';
import type { Case } from '../functions/call';
import type { Catalogue } from '../functions/catalogue';
import { drawArgs, withEqualLengths } from '../functions/func';
import type { Func, Operand } from '../functions/func';
import { Random } from '../values/random';
import { bytesIn } from '../values/value';
import type { Sequence } from '../values/value';
import { outputsOf, resized } from './capacity';
import { bytesOfFile, filesIn, linesOf, textIn } from './files';
import type { FoundFile } from './files';

/** The first samples are tried with each of these in the other operands, since few values may be valid there. */
const FIRST_SAMPLES = 16;
const SMALL = [0, 1, 2, 3, 4];

/** The operand of a function that the samples at a path are for, and its place. */
export interface Target extends Operand {
  readonly path: string;
  readonly func: Func;
  readonly k: number;
}

const takesBytes = ({ array, type }: Parameter): boolean =>
  !!array?.isConst && type.endsWith('int8');

export function targetsOf(flag: string, funcs: readonly Func[]): Target[] {
  const arrays = funcs
    .flatMap((func) => func.operands.map((operand, k) => ({ ...operand, func, k, path: flag })))
    .filter(({ domain }) => domain.extent.lengths);
  const fullName = ({ func, name }: Target): string => `${func.name}.${name}`;
  const firsts = arrays.filter(
    ({ func, k }) => k === givenOperands(func.signature).findIndex(takesBytes),
  );
  // A path may have an equals sign too, so the start is a name only if a chosen function has it.
  const [, name, path = flag] = /^([^=]+)=(.+)$/s.exec(flag) ?? [];
  const named = [
    ...firsts.filter(({ func }) => func.name === name),
    ...arrays.filter((each) => fullName(each) === name),
  ];
  if (named.length > 0) return named.map((each) => ({ ...each, path }));
  if (firsts.length > 0 && (!name || existsSync(flag))) return firsts;
  throw new RangeError(
    `--samples ${flag} is no path for a chosen function with a const array of bytes, or text. ` +
      `These can be named before an equals sign: ${listed(arrays.map(fullName))}`,
  );
}

/** The values that a file gives for an operand, each with its name: the whole file, and for text each line too. */
function* valuesIn(
  { name, bytes }: FoundFile,
  { domain, isChars }: Target,
): Generator<[Sequence, string]> {
  function* ifHeld(whole: Buffer, part = ''): Generator<[Sequence, string]> {
    const value = domain.fromBytes(whole) as Sequence;
    if (bytesIn(value).equals(whole)) yield [value, `${part}the sample ${name}`];
  }
  if (bytes) yield* ifHeld(bytes);
  const text = bytes && (domain.extent.isText || isChars) ? textIn(bytes) : undefined;
  if (text === undefined || text.includes('\0')) return;
  yield* ifHeld(Buffer.from(text));
  for (const [i, line] of linesOf(text).entries())
    yield* ifHeld(Buffer.from(line), `line ${i + 1} of `);
}

/** Resolves to a note on any hidden files that fit no function. For any other such file, it rejects. */
export async function checkSamples(targets: readonly Target[]): Promise<string[]> {
  const { path } = targets[0] as Target;
  const names = listed(targets.map(({ func }) => func.name));
  const rule = 'Text must be UTF-8 without a NUL, and an array must keep to its length and range';
  let [taken, hidden] = [0, 0];
  for (const file of filesIn(Buffer.from(path))) {
    if (targets.some((each) => !valuesIn(file, each).next().done)) taken++;
    else if (file.isHidden) hidden++;
    else throw new RangeError(`the sample ${file.name} does not fit ${names}. ${rule}`);
    await setImmediate(); // a large folder must not keep a signal waiting
  }
  if (taken === 0) throw new RangeError(`--samples ${path} has no files`);
  return hidden > 0 ? [`of the hidden files in ${path}, ${hidden} could be no sample`] : [];
}

/** The other operands are drawn, or are those of a call that `accepted` gives. */
export function* sampleCases(
  target: Target,
  seed: number,
  accepted: () => Case | undefined,
): Generator<Case> {
  const { func, k, path, lengthFrom = k } = target;
  const [random, leader] = [new Random(seed), func.operands[lengthFrom] as Operand];
  const isAlone = func.operands.every((_, i) => i === k || outputsOf(func).includes(i));
  const small = SMALL.map((value) => func.operands.map(({ domain }) => domain.fit(value)));
  let count = 0;
  for (const file of filesIn(Buffer.from(path))) {
    for (const [value, sample] of valuesIn(file, target)) {
      const others = [
        ...(count++ < FIRST_SAMPLES ? small : []),
        accepted()?.args,
        accepted()?.args,
      ];
      for (const row of isAlone ? [undefined] : [...others, undefined]) {
        const args = (row ?? drawArgs(func, random)).with(k, value);
        if (lengthFrom !== k)
          args[lengthFrom] = resized(leader, args[lengthFrom] as Sequence, value.length);
        yield { func: func.id, args: withEqualLengths(func, args), why: sample, sample };
      }
    }
  }
}

export function callsIn(path: string, catalogue: Catalogue): Case[] {
  const text = textIn(bytesOfFile(path));
  if (text === undefined) throw new RangeError(`--calls ${path} is not text in UTF-8`);
  return linesOf(text).flatMap((line, i) => {
    const sample = `line ${i + 1} of ${path}`;
    try {
      return /^\s*(#|$)/.test(line) ? [] : { ...catalogue.parseCall(line), why: sample, sample };
    } catch (cause) {
      throw new RangeError(`${sample}: ${(cause as Error).message}`, { cause });
    }
  });
}
