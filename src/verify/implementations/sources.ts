// Reads the text of an implementation's sources, to search with the integers in it.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, extname, join, parse, resolve } from 'node:path';
import { literalLeads } from '../cases/literals';
import type { Leads, SearchGoal } from '../cases/literals';

const LARGEST_SOURCE = 1 << 22;
const MOST_FILES = 50;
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

/** The files nearby that a source seems to import. A wrong guess only adds cases. */
function importsOf(path: string, text: string): string[] {
  const folder = dirname(path);
  const quoted = [
    ...text.matchAll(/(?:(?:from|import|require)[ (]*['"](?=\.)|#include ")([^'"\n]+)/g),
  ]
    .flatMap(([, name = '']) => [name, name.replace(/js$/, 'ts')])
    .flatMap((name) => MODULE_SUFFIXES.map((suffix) => resolve(folder, name + suffix)));
  const lines = text.match(/^[ \t]*(?:import|from|(?:pub )?mod) .*/gm) ?? [];
  const words = new Set(lines.join(' ').split(/\W+/));
  const named = (words.size > 1 ? readdirSync(folder) : [])
    .filter((name) => extname(name) === extname(path) && words.has(parse(name).name))
    .sort();
  return [...quoted, ...named.map((name) => join(folder, name))];
}

export function textLeads(paths: readonly string[], goal: SearchGoal, budget?: number): Leads {
  const files = new Set(paths.map((path) => resolve(path)));
  const texts: string[] = [];
  for (const file of files) {
    const text = texts.length < MOST_FILES ? sourceText(file) : undefined;
    if (text === undefined) continue;
    texts.push(text);
    for (const other of importsOf(file, text)) files.add(other);
  }
  return literalLeads(paths.join(' '), texts.join('\n'), goal, budget);
}
