// Reads which functions the user's C or C++ has: those that can be taken, and the reason against each other.
import { basename } from 'node:path';
import { groupedBy } from '../core/grouped-by';
import { AS_LIBRARY, realPath } from './compiler';
import type { Compiler } from './compiler';
import { lastName } from './defined';
import type { Defined, PlainCode } from './defined';
import { definitionsIn } from './definitions';
import type { Definition } from './definitions';
import { HEADER, isCSource } from './inputs';
import { givenLengths, parseSize } from './lengths';
import type { GivenLength, NamedType, Size } from './lengths';
import { probe } from './probe';
import { Program } from './program';
import type { CompiledUnit, Part } from './program';
import { operandNames, signatureOf, typedFunction } from './signatures';
import type { TypedFunction } from './signatures';
import { findEffects } from './state';
import type { Variable } from './state';
import { symbolsOf } from './symbols';
import { readUnits } from './unit';
import { unreadIn } from './unread';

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
  /** A string is the reason why it cannot be taken. */
  readonly typed: TypedFunction | string;
}

async function compileUnits(compiler: Compiler, files: readonly string[]): Promise<CompiledUnit[]> {
  const units: CompiledUnit[] = [];
  for (const unit of await readUnits(compiler, files)) {
    const all = definitionsIn(unit.tokens, unit.isCpp);
    const namesakes = groupedBy(all, ({ name }) => name);
    const definitions = all.map((each) =>
      each.reason === undefined && namesakes.get(each.name)?.length !== 1
        ? { ...each, reason: 'it is overloaded' }
        : each,
    );
    const callable = definitions.filter(({ reason }) => reason === undefined);
    const probed = await probe(compiler, unit, callable).catch(async (error: unknown) => {
      await compiler.compile([unit.file], AS_LIBRARY); // its own errors read better than a probe's
      throw error;
    });
    units.push({ ...unit, definitions, ...probed });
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
    const shortest = namesakes.length === twins.length ? lastName(name) : name;
    const own = isHidden ? `${basename(file)}:${name}` : shortest;
    const answer = each.unit.answers.get(each.definition) ?? each.definition.reason ?? '';
    const typed =
      typeof answer === 'string' ? answer : typedFunction(own, each.definition, answer.types);
    return { ...each, name: own, typed };
  });
}

const givesAnything = (typed: TypedFunction | string): boolean =>
  typeof typed !== 'string' &&
  (typed.result !== 'void' || typed.operands.some(({ pointer }) => pointer?.isConst === false));

/** Its signature, or the reason why it has none. */
function interfaceOf(
  typed: TypedFunction | string,
  given: ReadonlyMap<NamedType, GivenLength>,
  variables: readonly Variable[],
  isInit: boolean,
): Partial<Defined> {
  if (typeof typed === 'string') return { reason: typed };
  const { signature, ...lack } = signatureOf(typed, given);
  const sizes = typed.operands.flatMap((each) => given.get(each)?.size.text ?? []);
  if (!signature) return { sizes, ...lack };
  const state = [...new Set(variables.map((each) => each.name))];
  const hasOperands = signature.operands.length > 0;
  if (!givesAnything(typed)) {
    // An init is a reset too, if it has to do with state that other functions change.
    const mayChange = ({ changedBy }: Variable): boolean =>
      isInit
        ? changedBy.length > 0
        : hasOperands || changedBy.length === 0 || changedBy.includes(signature.name);
    const reason = 'it returns nothing, and has no array to write to';
    return { sizes, reason, ...(variables.some(mayChange) && { asSetter: signature }) };
  }
  if (state.length > 0) return { sizes, signature: { ...signature, state } };
  return hasOperands ? { sizes, signature } : { reason: 'it takes no operands, and has no state' };
}

/** Where its code is, and what that reaches. */
function sourceOf({ unit, definition }: Named, program: Program): Partial<Defined> {
  const answer = unit.answers.get(definition);
  if (typeof answer !== 'object') return {};
  const { symbol } = answer;
  const isGlobal = unit.assembly.globals.has(symbol);
  const inSources = [...program.reachOf(program.partOf(unit, symbol))].filter((part) => part.unit);
  const linesOf = (part: Part): string[] =>
    (part.emitted?.places ?? []).flatMap(({ file, line }) =>
      part.unit?.markedNames.has(file) ? `${file}:${line}` : [],
    );
  return {
    lines: () => new Set(inSources.flatMap(linesOf)),
    source: { ...answer, unit, definition, symbol: isGlobal ? symbol : undefined },
    statics: inSources.flatMap(({ symbol: name, emitted }) =>
      emitted?.kind === 'function' || unit.assembly.globals.has(name) ? [] : name,
    ),
    outside: inSources.flatMap((part) =>
      [...(part.emitted?.uses ?? [])].filter((each) => !program.partOf(part.unit, each).unit),
    ),
  };
}

/** A function that cannot be taken gets the benefit of the doubt, so that its own reason is shown. */
function hasPointerOf({ func, pointer }: Size, { name, definition, typed }: Named): boolean {
  if (![undefined, name, definition.name].includes(func)) return false;
  if (typeof typed === 'string') return operandNames(definition).includes(pointer);
  return typed.operands.some((operand) => operand.name === pointer && operand.pointer);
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
  const compiled = files.filter((each) => !isCSource(each));
  const symbols = await Promise.all(compiled.map((file) => symbolsOf(compiler, file)));
  const program = new Program(units, symbols);
  const found = withNames(distinctIn(units));

  const isInit = ({ name, definition }: Named): boolean =>
    inits.includes(name) || inits.includes(definition.name);
  const functions = found.flatMap((each) => {
    const part = program.partFor(each.unit, each.definition);
    const { name, typed } = each;
    return part ? { name, part, isInit: isInit(each), isComparable: givesAnything(typed) } : [];
  });
  const { byName, startRisk } = await findEffects(compiler, program, functions);

  const stray = sizes.find((size) => !found.some((each) => hasPointerOf(size, each)));
  if (stray)
    throw new RangeError(
      `--size ${stray.text} names no pointer that a function of ${files.join(' ')} takes`,
    );
  const prototypes = found.flatMap(({ typed }) => (typeof typed === 'string' ? [] : typed));
  const given = givenLengths(sizes, prototypes);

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
    const { variables = [], risk = startRisk } = byName.get(name) ?? {};
    const own = interfaceOf(each.typed, given, variables, isInit(each));
    return { ...names, variables, risk, ...sourceOf(each, program), ...own };
  });

  const unread = (await Promise.all(units.map((unit) => unreadIn(compiler, unit)))).flat();
  return {
    defined: [...defined, ...new Map(unread.map((each) => [each.name, each])).values()],
    files: files.filter((file) => !HEADER.test(file) || units.some((unit) => unit.file === file)),
    read: new Set(units.flatMap((unit) => [...unit.files.keys()].map(realPath))),
    text: units.map(ownText).join('\n'),
  };
}
