// Reads the text of an implementation's sources, to search with the constants in it.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, extname, join, parse, resolve } from 'node:path';
import { casesFromConstants } from '../cases/literals';
import type { SourceText } from '../cases/literals';
import type { SuggestedCases, SearchGoal } from '../cases/search';

const LARGEST_SOURCE = 1 << 25;
const MOST_FILES = 50;
const QUOTED_IMPORT = /(?:(?:from|import|require)[ (]*['"](?=\.)|#include ")([^'"\n]+)/g;
const MODULE_SUFFIXES = ['', '.ts', '.js', '/index.ts', '/index.js'];

/** Undefined for anything that is no small text file. */
export function sourceText(path: string): string | undefined {
  try {
    const stats = statSync(path);
    const bytes = stats.isFile() && stats.size <= LARGEST_SOURCE && readFileSync(path);
    return bytes && !bytes.includes(0) ? bytes.toString() : undefined;
  } catch {
    return undefined;
  }
}

function packagesOf(path: string, text: string): string[] {
  const names = /\.[cm]?[jt]s$/i.test(path)
    ? text.matchAll(/(?:from|import|require)[ (]*['"]([@\w][^'"\n:]*)/g)
    : [];
  return Array.from(names).flatMap(([, name = '']) => {
    try {
      return createRequire(path).resolve(name);
    } catch {
      return [];
    }
  });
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

export interface Sources extends SourceText {
  /** Those of the named files that are too large, or are no text. */
  readonly unread: readonly string[];
}

/** Reads these files, and those that they import. */
export function readSources(paths: readonly string[]): Sources {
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
  return { name, text: [...texts.values()].join('\n'), unread };
}

export function searchText(sources: Sources, goal: SearchGoal, budget?: number): SuggestedCases[] {
  const note = `the text of ${sources.unread.join(' ')} was not searched, since it is over 32 MiB or holds a NUL`;
  return [
    ...(sources.name ? [casesFromConstants(sources, goal, budget)] : []),
    ...(sources.unread.length > 0 ? [{ cases: [], note }] : []),
  ];
}
