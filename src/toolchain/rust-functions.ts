// Asks rustc which functions a crate has. Each likely name is given a wrong type on purpose, and the
// error then says what its type is, or that there is no such name.
import type { Crate } from './rust';
import { onToolFailure } from './tools';

export interface RustFunction {
  readonly name: string;
  /** Why it cannot be called. */
  readonly flaw?: string | undefined;
  /** The types of its operands and of its result, without lifetimes. */
  readonly operands: readonly string[];
  readonly result: string;
}

interface Diagnostic {
  readonly code?: { readonly code: string } | null;
  readonly spans?: readonly { readonly line_start: number; readonly is_primary: boolean }[];
  readonly children?: readonly { readonly message: string }[];
}

const PRIVATE = 'E0603';
const IDENTIFIER = /^(?!(_|self|Self|super|crate)$)[A-Za-z_]\w*$/;

export const rustPath = (name: string): string =>
  ['port', ...name.split('::').map((part) => `r#${part}`)].join('::');

/** Splits `fn(&[u8], u32) -> u32` at the commas and the bracket that are outside all other brackets. */
function typesIn(type: string): Pick<RustFunction, 'operands' | 'result'> {
  const text = type
    .slice(type.indexOf('fn(') + 3)
    .replace(/'\w+ /g, '')
    .replaceAll(' -> ', '→');
  const operands = [''];
  for (let at = 0, depth = 0; at < text.length; at++) {
    const character = text.charAt(at);
    depth += Number('([<'.includes(character)) - Number(')]>'.includes(character));
    if (depth < 0)
      return {
        operands: operands.flatMap((each) => each.trim() || []),
        result: text.slice(at + 2),
      };
    if (depth === 0 && character === ',') operands.push('');
    else operands.push((operands.pop() ?? '') + character);
  }
  return { operands: [], result: '' };
}

/** Tries the `likely` names, each that follows `fn` in the crate, and each word there that `isWanted`. */
export async function rustFunctions(
  crate: Crate,
  likely: readonly string[],
  isWanted: (word: string) => boolean,
): Promise<RustFunction[]> {
  const { text } = crate;
  const declared = Array.from(text.matchAll(/\bfn\s+(?:r#)?(\w+)/g), ([, name = '']) => name);
  const words = [...new Set(text.match(/\w+/g))].filter(isWanted);
  const tried = new Set([
    ...declared,
    ...likely.map((name) => name.replaceAll('r#', '')),
    ...words,
  ]);
  const names = [...tried].filter((name) =>
    name.split('::').every((part) => IDENTIFIER.test(part)),
  );
  const probes = names.map((name, i) => `fn probe${i}() { let _: () = ${rustPath(name)}; }\n`);
  const output = `--emit=metadata=${crate.workspace.path('probe.rmeta')}`;
  const flags = ['--crate-type=rlib', '--error-format=json', output];
  const messageOf = onToolFailure(({ message }) => message);
  const errorsWith = (...more: string[]): Promise<string> =>
    crate.use(`#![no_std] ${probes.join('')}`, ...flags, ...more).then(() => '', messageOf);
  const isAnswer = (text: string): boolean => names.length === 0 || /"code":"E\d+"/.test(text);
  // A narrow terminal would shorten the types. Before 1.64, rustc has no such flag, and shortens none.
  let messages = await errorsWith('--diagnostic-width=10000');
  if (!isAnswer(messages)) messages = await errorsWith();
  if (!isAnswer(messages))
    throw new Error(`the Rust compiler did not say which functions the port has:\n${messages}`);

  const [types, hidden] = [new Map<string, RegExpExecArray>(), new Set<string>()];
  for (const line of messages.split('\n').filter((each) => each.startsWith('{'))) {
    const { code, spans = [], children = [] } = JSON.parse(line) as Diagnostic;
    const name = names[(spans.find((span) => span.is_primary)?.line_start ?? 0) - 1] ?? '';
    const found = /found fn (?:item|pointer) `(.*?)(?: \{(.*)\})?`/.exec(
      children.map(({ message }) => message).join('\n'),
    );
    if (found) types.set(name, found);
    if (code?.code === PRIVATE) hidden.add(name);
  }
  return names.flatMap((name): RustFunction | [] => {
    const [, type, item = ''] = types.get(name) ?? [];
    if (type === undefined) return [];
    const generic = item.includes('::<_') ? 'is generic, so it needs a wrapper' : undefined;
    const flaw = hidden.has(name) ? 'is not pub' : generic;
    return { name, flaw, ...typesIn(type) };
  });
}
