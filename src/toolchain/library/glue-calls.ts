// How a glue file calls one of the user's functions, and which it cannot call.
import { groupedBy } from '../../core/grouped-by';
import { hasHandles } from '../../core/signature';
import { TYPES } from '../../core/value-types';
import type { TypeName } from '../../core/value-types';
import { OPTIMISED } from '../compiler';
import type { Compiler } from '../compiler';
import { lastName } from '../defined';
import type { Defined, Source } from '../defined';
import { resultAndList } from '../definitions';
import type { Definition } from '../definitions';
import type { Callee } from '../entries';
import { HEADER } from '../inputs';
import { markOf, withoutRefused } from '../refused';
import { operandNames } from '../signatures';
import { spelling } from '../tokens';
import type { Token } from '../tokens';
import { extended } from '../unit';
import type { Headers } from './glue-types';

/** What a glue file has at hand. */
export interface Scope {
  readonly headers: Headers;
  /** Those that the user's sources define for other files. */
  readonly symbols: ReadonlySet<string>;
}

/** MSVC knows few of the ways to spell `restrict`, and it is no part of a function's type. */
export const withoutHints = (text: string): string =>
  text.replace(/\b(_*restrict_*|register|_Nonnull|_Nullable)\b ?/g, '');

/** `list` is for a definition, and `declared` for a declaration. They differ in old-style C. */
function partsOf(definition: Definition): Record<'result' | 'list' | 'declared', string> {
  const [spelt = '', asWritten = ''] = resultAndList(definition).map(withoutHints);
  const result = spelt || 'int'; // as old C has it
  if (asWritten.endsWith(';')) return { result, list: asWritten, declared: '()' };
  const names = operandNames(definition);
  const operands = definition.operands.map(
    ({ name, tokens }, k) => `${withoutHints(spelling(tokens))}${name ? '' : ` ${names[k] ?? ''}`}`,
  );
  const list = `(${operands.join(', ') || 'void'})`;
  return { result, list, declared: list };
}

function prototypeOf(definition: Definition): string {
  const { result, declared } = partsOf(definition);
  return `${result} ${definition.name}${declared};`;
}

function isInHeaders({ unit, definition: { span } }: Source, { given }: Headers): boolean {
  return given.has(spelling(unit.tokens.slice(span[0], span[1] + 1)));
}

/** Declares their function, and the one through which its entry calls it. That checks each size. */
export function callerOf({ id, signature, source }: Callee, { headers, symbols }: Scope): string {
  const { definition, symbol = '' } = source as Source;
  const { name } = definition;
  const { result, list, declared } = partsOf(definition);
  const check = (value: string, type: TypeName, what: string): string =>
    `  MATHTABLE_CHECK(${value}, ${TYPES[type].Cells.BYTES_PER_ELEMENT}, ${Number(TYPES[type].kind === 'float')}, "${what} of ${name}");\n`;
  const checks = signature.operands.flatMap(({ name: own, type, array, handle }) => {
    if (handle || (array && type === 'uint8')) return []; // that may be a `void *`
    return array
      ? check(`*${own}`, type, `each element in ${own}`)
      : check(own, type, `the operand ${own}`);
  });
  const isVoid = signature.result === 'void';
  if (!isVoid && !signature.pointee)
    checks.push(check(`(${result})0`, signature.result, 'the result'));
  // To declare a function that is `inline` in a header would define it a second time.
  const isDeclared = isInHeaders(source as Source, headers) && symbols.has(symbol);
  // Through a volatile pointer, since a compiler would call its own `abs`, say, in place of theirs.
  return `#undef ${name}
${isDeclared ? '' : `${prototypeOf(definition)}\n`}static ${result} (*volatile mathtable_to_${id})${declared} = ${name};
static ${isVoid ? 'void' : result} mathtable_theirs_${id}${list} {
${checks.join('')}  ${isVoid ? '' : 'return '}mathtable_to_${id}(${operandNames(definition).join(', ')});
}`;
}

/** The glue compiles a header's function again, and so gets its own copy of that one's static data. */
function sharesStatics({ source, signature, variables = [], statics = [] }: Defined): boolean {
  const { unit } = source as Source;
  if (HEADER.test(unit.file)) return false;
  const [main] = unit.files.keys();
  const mayGiveAddress = signature !== undefined && hasHandles(signature);
  // A constant is as good as its copy, unless its address gets out or the source fills it in.
  const isShared = ({ text, file }: Token): boolean =>
    statics.includes(text) && (mayGiveAddress || file === main);
  return variables.length > 0 || (statics.length > 0 && unit.tokens.some(isShared));
}

function reasonAgainst(func: Defined, { headers, symbols }: Scope): string | undefined {
  const source = func.source as Source;
  const { name, file, isStatic } = source.definition;
  if (source.symbol?.startsWith('_Z')) return 'the glue is C, and it is C++ without extern "C"';
  if ((source.symbol ?? name) !== name) return `the linker knows it as ${source.symbol ?? ''}`;
  if (headers.statics.has(name) && !isStatic)
    return 'a header has a static function of the same name';
  if (source.symbol !== undefined && symbols.has(name)) return undefined;
  const kind = isStatic ? 'static' : 'only inline';
  if (isInHeaders(source, headers))
    return sharesStatics(func)
      ? `it is ${kind} in a header, and shares static data with a source`
      : undefined;
  return HEADER.test(file)
    ? `it is ${kind} in a header, which gives it only inside your source`
    : `it is ${kind}, so the glue cannot reach it`;
}

/** The reason against each of these that the glue cannot call. */
export async function unreachableAmong(
  compiler: Compiler,
  functions: readonly Defined[],
  scope: Scope,
): Promise<Map<Defined, string>> {
  const reasons = new Map<Defined, string>();
  for (const each of functions) {
    const reason = reasonAgainst(each, scope);
    if (reason !== undefined) reasons.set(each, reason);
  }
  // The glue's prototypes have no attributes. Beside the definitions, the compiler says if one mattered.
  const rest = functions.filter((each) => !reasons.has(each));
  for (const [unit, own] of groupedBy(rest, ({ source }) => (source as Source).unit)) {
    const [, refused] = await withoutRefused(own, (kept) => {
      const definitions = kept.map(({ source }) => (source as Source).definition);
      const lines = definitions.map((each, i) => `${markOf(i)}\n${prototypeOf(each)}`);
      const file = extended(
        compiler,
        unit,
        definitions.map(({ name }) => lastName(name)),
        lines,
      );
      return compiler.onSource(file, OPTIMISED, ['-w', '-fsyntax-only']);
    });
    for (const [each, error] of refused) reasons.set(each, `plain C cannot declare it: ${error}`);
  }
  return reasons;
}
