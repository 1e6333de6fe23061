// Reads which functions the user's C or C++ has: those that can be taken, and the reason against each other.
import { basename } from 'node:path';
import { groupedBy } from '../core/grouped-by';
import { realPath } from './compiler';
import type { Compiler } from './compiler';
import { lastName } from './defined';
import type { Defined, PlainCode } from './defined';
import { definitionsIn } from './definitions';
import type { Definition } from './definitions';
import { HEADER, isSource } from './inputs';
import { probe } from './probe';
import { Program } from './program';
import type { CompiledUnit, Part } from './program';
import { operandNames, parseSize, signatureOf } from './signatures';
import type { Size } from './signatures';
import { findState } from './state';
import type { Variable } from './state';
import { symbolsOf } from './symbols';
import { readUnit } from './unit';
import { unreadIn } from './unread';

export * from './defined';

export interface ReadOptions {
  /** The values of `--size`. */
  readonly sizes?: readonly string[];
  /** The C names that `--init` gives. */
  readonly inits?: readonly string[];
}

interface Found {
  readonly unit: CompiledUnit;
  readonly definition: Definition;
}

interface Named extends Found {
  readonly name: string;
}

async function compileUnits(compiler: Compiler, files: readonly string[]): Promise<CompiledUnit[]> {
  const units: CompiledUnit[] = [];
  for (const file of [...files.filter(isSource), ...files.filter((each) => HEADER.test(each))]) {
    const isIncluded = units.some((unit) => [...unit.files].map(realPath).includes(realPath(file)));
    if (HEADER.test(file) && isIncluded) continue;
    const unit = await readUnit(compiler, file);
    const all = definitionsIn(unit.tokens, unit.isCpp);
    const namesakes = groupedBy(all, ({ name }) => name);
    const definitions = all.map((each) =>
      each.reason === undefined && namesakes.get(each.name)?.length !== 1
        ? { ...each, reason: 'it is overloaded' }
        : each,
    );
    const callable = definitions.filter(({ reason }) => reason === undefined);
    units.push({ ...unit, definitions, ...(await probe(compiler, unit, callable)) });
  }
  return units;
}

/** A header's functions come again in each file that includes it, and overloads are listed once. */
function distinctIn(units: readonly CompiledUnit[]): Found[] {
  const all = units.flatMap((unit) => unit.definitions.map((definition) => ({ unit, definition })));
  const groups = groupedBy(all, ({ definition: { name, file } }) => `${name} ${realPath(file)}`);
  return Array.from(groups.values(), ([first]) => first as Found);
}

/** The shortest name that tells each from the others. Of two with one name, a `static` one gives way. */
function withNames(found: readonly Found[]): Named[] {
  const byLastName = groupedBy(found, ({ definition }) => lastName(definition.name));
  return found.map((each) => {
    const { name, file, isStatic } = each.definition;
    const namesakes = byLastName.get(lastName(name)) ?? [];
    const twins = namesakes.filter(({ definition }) => definition.name === name);
    const isHidden = isStatic && twins.some(({ unit }) => unit !== each.unit);
    return {
      ...each,
      name: isHidden
        ? `${basename(file)}:${name}`
        : namesakes.length === twins.length
          ? lastName(name)
          : name,
    };
  });
}

/** For each symbol of a compiled file that has variables: that file. */
async function opaqueSymbols(
  compiler: Compiler,
  files: readonly string[],
): Promise<Map<string, string>> {
  const opaque = new Map<string, string>();
  for (const file of files.filter((each) => !isSource(each) && !HEADER.test(each))) {
    const { defined, hasVariables } = await symbolsOf(compiler, file);
    for (const symbol of hasVariables ? defined : []) opaque.set(symbol, file);
  }
  return opaque;
}

/** All that is known of a function, but for its names. */
function factsOf(
  { unit, definition, name }: Named,
  program: Program,
  variables: readonly Variable[],
  sizes: readonly Size[],
): Omit<Defined, 'name' | 'fullName'> {
  const answer = unit.answers.get(definition) ?? definition.reason ?? '';
  if (typeof answer === 'string') return { reason: answer };
  const { symbol, types } = answer;
  const reached = [...program.reach([program.partOf(unit, symbol)])];
  const common = {
    source: { unit, definition, symbol: unit.assembly.globals.has(symbol) ? symbol : undefined },
    variables,
    outside: reached.flatMap((part) => (part.unit ? [] : part.symbol)),
  };
  const signature =
    definition.name === 'main' ? 'it is main' : signatureOf(name, definition, types, sizes);
  if (typeof signature === 'string') return { ...common, reason: signature };
  const isSilent =
    signature.result === 'void' &&
    !signature.operands.some(({ array }) => array?.isConst === false);
  if (!isSilent && signature.operands.length === 0 && variables.length === 0)
    return { ...common, reason: 'it takes no operands, and has no state' };

  const state = [...new Set(variables.map((each) => each.name))];
  const enumerators = signature.operands.map((operand, k) => {
    const type = types[k + 1];
    return [operand.name, typeof type === 'object' ? (type.enumerators ?? []) : []] as const;
  });
  const facts = { ...common, enumerators: new Map(enumerators) };
  if (!isSilent)
    return { ...facts, signature: state.length > 0 ? { ...signature, state } : signature };
  const isSetter = signature.operands.length > 0 && state.length > 0;
  return {
    ...facts,
    reason: 'it returns nothing, and has no array to write to',
    ...(isSetter && { asSetter: signature }),
  };
}

/** Whether it runs as its library loads, which makes it an init. */
function isConstructor({ tokens }: CompiledUnit, { span: [from, to] }: Definition): boolean {
  const head = tokens
    .slice(from, to)
    .map(({ text }) => text)
    .join('')
    .replace(/\{.*/s, '');
  return /__attribute(__)?\(\(([^()]*,)?_*constructor|gnu::constructor/.test(head);
}

/** A function that cannot be taken gets the benefit of the doubt, so that its own reason is shown. */
function isSizedBy(
  { func, pointer }: Size,
  { name, definition }: Named,
  { signature }: Defined,
): boolean {
  return (
    [undefined, name, definition.name].includes(func) &&
    operandNames(definition).includes(pointer) &&
    (signature?.operands.some((each) => each.name === pointer && each.array) ?? true)
  );
}

/** The user's tokens, with the line ends and the indentation that they had. */
function ownText({ tokens, preprocessed }: CompiledUnit): string {
  const gapBefore = (i: number): string =>
    preprocessed
      .slice(tokens[i - 1]?.end, tokens[i]?.at)
      .slice(-80)
      .replace(/^[^]*\n/, '\n')
      .replace(/\S.*/, ' ');
  return tokens.map(({ text }, i) => gapBefore(i) + text).join('');
}

export async function readPlainCode(
  compiler: Compiler,
  files: readonly string[],
  { sizes: sizeTexts = [], inits = [] }: ReadOptions = {},
): Promise<PlainCode> {
  const sizes = sizeTexts.map(parseSize);
  const units = await compileUnits(compiler, files);
  const program = new Program(units);
  const found = withNames(distinctIn(units));

  const parts = new Map<string, Part>();
  for (const { unit, definition, name } of found) {
    const answer = unit.answers.get(definition);
    if (typeof answer === 'object') parts.set(name, program.partOf(unit, answer.symbol));
  }
  const state = await findState(compiler, program, {
    functions: parts,
    inits: found.flatMap(({ name, unit, definition }) =>
      isConstructor(unit, definition) || inits.includes(name) || inits.includes(definition.name)
        ? name
        : [],
    ),
    opaque: await opaqueSymbols(compiler, files),
  });

  const namesakes = groupedBy(found, ({ name }) => name);
  const defined = found.map((each): Defined => {
    const { name, definition } = each;
    const isInternal =
      definition.name === 'main' || (definition.isStatic && !HEADER.test(definition.file));
    const names = { name, fullName: definition.name, isInternal };
    const places = (namesakes.get(name) ?? []).map(
      ({ definition: { file, line } }) => `${file}:${line}`,
    );
    if (places.length > 1)
      return { ...names, reason: `it is defined at ${places.join(' and at ')}` };
    return { ...names, ...factsOf(each, program, state.get(name) ?? [], sizes) };
  });

  const unused = sizes.find(
    (size) => !found.some((each, i) => isSizedBy(size, each, defined[i] as Defined)),
  );
  if (unused)
    throw new RangeError(
      `--size ${unused.text} names no pointer that a function of ${files.join(' ')} takes`,
    );

  const unread = (await Promise.all(units.map((unit) => unreadIn(compiler, unit)))).flat();
  return {
    defined: [...defined, ...new Map(unread.map((each) => [each.name, each])).values()],
    files: files.filter((file) => !HEADER.test(file) || units.some((unit) => unit.file === file)),
    read: new Set(units.flatMap((unit) => [...unit.files].map(realPath))),
    text: units.map(ownText).join('\n'),
  };
}
