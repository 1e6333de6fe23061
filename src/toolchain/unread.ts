// The check on the reading of definitions: functions that the compiler emitted, and that were not read.
import type { Compiler } from './compiler';
import { lastName } from './defined';
import type { Defined } from './defined';
import type { CompiledUnit } from './program';
import { demangled } from './symbols';

/** What has no name of the user's: lambdas, local classes, start-up code, operators, clones and thunks. */
const IMPLICIT =
  /lambda|\$_|\)::|^_GLOBAL_|^__(static_init|cxx_global|tcf|tls|clang)|operator|~|\.\d| for /;

/** `a::f` from `int a::f<int>(int)`. Undefined for what the compiler may have written itself. */
function nameIn(demangledName: string): string | undefined {
  const whole = demangledName.replace(/\(anonymous namespace\)::|\[abi:\w+\]/g, '');
  const [head = ''] = whole.replace(/<[^()]*>/g, '').split('(');
  const name = head.slice(head.lastIndexOf(' ') + 1);
  const [owner, last] = name.split('::').slice(-2);
  const isConstructor = owner === last;
  return IMPLICIT.test(whole) || isConstructor ? undefined : name;
}

export async function unreadIn(compiler: Compiler, unit: CompiledUnit): Promise<Defined[]> {
  const { answers, assembly, definitions, markedNames } = unit;
  const probed = new Set(
    [...answers.values()].map((each) => typeof each === 'object' && each.symbol),
  );
  const others = [...assembly.symbols].flatMap(([symbol, { kind, places }]) => {
    const [place] = places;
    const isUnprobed = kind === 'function' && !probed.has(symbol);
    return isUnprobed && place && markedNames.has(place.file) ? { symbol, ...place } : [];
  });
  const symbols = others.map(({ symbol }) => symbol);
  const names = await demangled(compiler, symbols);
  const read = new Set(definitions.map(({ name }) => lastName(name)));
  return others.flatMap(({ symbol, file, line }) => {
    const name = nameIn(names.get(symbol) ?? symbol);
    if (name === undefined || read.has(lastName(name))) return [];
    return { name, fullName: name, reason: `its definition at ${file}:${line} could not be read` };
  });
}
