// Makes cases of what `--samples` and `--calls` name. Samples are read when they are needed, and not kept.
import { existsSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { attempt } from '../../core/attempt';
import { listed } from '../../core/listed';
import { givenOperands } from '../../core/signature';
import type { Case } from '../functions/call';
import type { Catalogue } from '../functions/catalogue';
import { withEqualLengths } from '../functions/func';
import type { Func, Operand } from '../functions/func';
import type { Domain } from '../values/domain';
import { Random } from '../values/random';
import { bytesIn, lengthOf } from '../values/value';
import type { Sequence } from '../values/value';
import { bytesOfFile, filesIn, linesOf, textIn } from './files';

/** How often the other operands are drawn for each sample, if any is a number. */
const DRAWS = 4;

/** The operand of a function that some samples are for. */
interface Target {
  readonly func: Func;
  readonly k: number;
}

/** One value of `--samples`. */
export interface SampleSource {
  readonly path: string;
  readonly targets: readonly Target[];
}

const domainOf = ({ func, k }: Target): Domain => (func.operands[k] as Operand).domain;

export function sampleSource(flag: string, funcs: readonly Func[]): SampleSource {
  const arrays = funcs.flatMap((func) =>
    givenOperands(func.signature).flatMap(({ name, type, array }, k) =>
      array
        ? { func, k, name: `${func.name}.${name}`, isInput: array.isConst && type.endsWith('int8') }
        : [],
    ),
  );
  const firsts = funcs.flatMap(
    (func) => arrays.find((each) => each.func === func && each.isInput) ?? [],
  );
  // A path may have an equals sign too, so the start is a name only if a chosen function has it.
  const [, name, path = flag] = /^([^=]+)=(.+)$/s.exec(flag) ?? [];
  const named = [
    ...firsts.filter(({ func }) => func.name === name),
    ...arrays.filter((each) => each.name === name),
  ];
  if (named.length > 0) return { path, targets: named };
  if (firsts.length > 0 && (!name || existsSync(flag))) return { path: flag, targets: firsts };
  throw new RangeError(
    `--samples ${flag} is no path for a chosen function with a const array of bytes, or text. ` +
      `These can be named before an equals sign: ${listed(arrays.map((each) => each.name))}`,
  );
}

/** The values that a file gives for an operand, each with its name: the whole file, and for text each line too. */
function* valuesIn(path: Buffer, bytes: Buffer, domain: Domain): Generator<[Sequence, string]> {
  const name = `the sample ${String(path)}`;
  function* held(whole: Buffer, its: string): Generator<[Sequence, string]> {
    const value = domain.fromBytes(whole) as Sequence;
    if (bytesIn(value).equals(whole)) yield [value, its];
  }
  yield* held(bytes, name);
  const text = domain.extent.isText ? textIn(bytes) : undefined;
  if (text === undefined || text.includes('\0')) return;
  yield* held(Buffer.from(text), name);
  for (const [i, line] of linesOf(text).entries())
    yield* held(Buffer.from(line), `line ${i + 1} of ${name}`);
}

/** Resolves to a note on any hidden files that fit no function. For any other such file, it rejects. */
export async function checkSamples({ path, targets }: SampleSource): Promise<string[]> {
  let [taken, hidden] = [0, 0];
  for (const file of filesIn(Buffer.from(path))) {
    const bytes = file.isHidden ? attempt(() => bytesOfFile(file.path)) : bytesOfFile(file.path);
    if (bytes && targets.some((each) => !valuesIn(file.path, bytes, domainOf(each)).next().done))
      taken++;
    else if (file.isHidden) hidden++;
    else
      throw new RangeError(
        `the sample ${String(file.path)} does not fit ${listed(targets.map(({ func }) => func.name))}. ` +
          'Text must be UTF-8 without a NUL, and an array must keep to its length and its --range',
      );
    await setImmediate(); // a large folder must not keep a signal waiting
  }
  if (taken === 0) throw new RangeError(`--samples ${path} has no files`);
  return hidden > 0 ? [`of the hidden files in ${path}, ${hidden} could be no sample`] : [];
}

export function* sampleCases(
  sources: readonly SampleSource[],
  func: Func,
  seed: number,
): Generator<Case> {
  const random = new Random(seed);
  const draws = func.operands.every(({ domain }) => domain.extent.lengths) ? 1 : DRAWS;
  for (const { path, targets } of sources) {
    for (const target of targets.filter((each) => each.func === func)) {
      const { lengthFrom = target.k } = func.operands[target.k] as Operand;
      for (const file of filesIn(Buffer.from(path))) {
        const bytes = file.isHidden
          ? attempt(() => bytesOfFile(file.path))
          : bytesOfFile(file.path);
        for (const [value, sample] of bytes ? valuesIn(file.path, bytes, domainOf(target)) : []) {
          for (let i = 0; i < draws; i++) {
            const drawn = func.operands.map(({ domain }, k) => {
              if (k === target.k) return value;
              return domain.fit(
                domain.draw(random),
                k === lengthFrom ? lengthOf(value) : undefined,
              );
            });
            yield { func: func.id, args: withEqualLengths(func, drawn), why: sample, sample };
          }
        }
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
