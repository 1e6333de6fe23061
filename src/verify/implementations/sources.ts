// Reads the text of an implementation's sources, to search with the constants in it.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, extname, join, parse, resolve } from 'node:path';
import { attempt } from '../../core/attempt';
import { constantsIn } from '../cases/constants-in-text';
import { ownTexts } from '../cases/own-text';
import type { Findings } from '../cases/search';
import type { Func } from '../functions/func';
import type { Constants } from '../values/domain';

export interface SourceText {
  /** What the report calls it. */
  readonly name: string;
  readonly text: string;
  /** What the text calls a function, if it has one of its own. */
  readonly nameOf?: ((func: Func) => string) | undefined;
}

const LARGEST_SOURCE = 1 << 25;
const MOST_FILES = 50;
const QUOTED_IMPORT = /(?:(?:from|import|require)[ (]*['"](?=\.)|#include ")([^'"\n]+)/g;
const MODULE_SUFFIXES = ['', '.ts', '.js', '/index.ts', '/index.js'];

/** Undefined for anything that is no small text file. */
export function sourceText(path: string): string | undefined {
  const stats = attempt(() => statSync(path));
  const bytes =
    stats?.isFile() && stats.size <= LARGEST_SOURCE && attempt(() => readFileSync(path));
  return bytes && !bytes.includes(0) ? bytes.toString() : undefined;
}

function packagesOf(path: string, text: string): string[] {
  const names = /\.[cm]?[jt]s$/i.test(path)
    ? text.matchAll(/(?:from|import|require)[ (]*['"]([@\w][^'"\n:]*)/g)
    : [];
  const { resolve: find } = createRequire(path);
  return Array.from(names).flatMap(([, name = '']) => attempt(() => find(name)) ?? []);
}

/** The files nearby, and the packages, that a source seems to import. A wrong guess only adds cases. */
function importsOf(path: string, text: string): string[] {
  const folder = dirname(path);
  const quoted = [...text.matchAll(QUOTED_IMPORT)]
    .flatMap(([, name = '']) => [name, name.replace(/js$/, 'ts')])
    .flatMap((name) => MODULE_SUFFIXES.map((suffix) => resolve(folder, name + suffix)));
  const lines = text.match(/^[ \t]*(?:import|from|(?:pub )?mod) .*/gm) ?? [];
  const words = new Set(lines.join(' ').split(/\W+/));
  const named = (words.size > 1 ? readdirSync(folder) : [])
    .filter((name) => extname(name) === extname(path) && words.has(parse(name).name))
    .sort();
  return [...quoted, ...named.map((name) => join(folder, name)), ...packagesOf(path, text)];
}

export function constantsOf({ name, text, nameOf }: SourceText): Findings {
  const [whole, textOf] = [constantsIn(text), nameOf && ownTexts(text)];
  const constants = (func?: Func): Constants => {
    const own = func && nameOf && textOf?.(nameOf(func));
    return own ? constantsIn(own) : whole;
  };
  return { constants, note: `searched with the constants in the text of ${name}` };
}

/** Searches these files, and those that they import. `known` has what need not be read from them. */
export function searchText(paths: readonly string[], known: Partial<SourceText> = {}): Findings[] {
  const files = new Set(paths.map((path) => resolve(path)));
  const texts = new Map<string, string>();
  for (const file of files) {
    const text = texts.size < MOST_FILES + paths.length ? sourceText(file) : undefined;
    if (text === undefined) continue;
    texts.set(file, text);
    for (const other of importsOf(file, text)) files.add(other);
  }
  const unread = paths.filter((path) => !texts.has(resolve(path)));
  const name = paths.filter((path) => !unread.includes(path)).join(' ');
  const source = { name, text: [...texts.values()].join('\n'), ...known };
  const note = `the text of ${unread.join(' ')} was not searched, since it is over 32 MiB or holds a NUL`;
  return [...(name ? [constantsOf(source)] : []), ...(unread.length > 0 ? [{ note }] : [])];
}
