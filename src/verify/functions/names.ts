// Which name in the port stands for each function of the C, going by the names alone.
import { distance } from 'fastest-levenshtein';
import { groupedBy } from '../../core/grouped-by';
import { lastName } from '../../toolchain/defined';
import type { Defined } from '../../toolchain/defined';
import type { Export } from './exports';

type Named = Pick<Defined, 'name' | 'isInternal'>;

export const loosely = (name: string): string => lastName(name).replaceAll('_', '').toLowerCase();

const hasUnderscore = ({ name }: { name: string }): boolean => lastName(name).startsWith('_');

/** Those that pass the test, or all if none does. */
function preferring<T>(all: readonly T[], test: (each: T) => boolean): readonly T[] {
  return all.some(test) ? all.filter(test) : all;
}

export interface Pairing {
  /** One if the name is clear. */
  readonly functions: readonly Export[];
  /** The other C functions that have as good a claim to that one. */
  readonly rivals: readonly Named[];
  /** The C function that has a better claim, if there is one. */
  readonly winner?: Named | undefined;
}

/** Names match exactly, or else apart from letter case and underscores. */
export function pairByName(defined: readonly Named[], all: readonly Export[]): Map<Named, Pairing> {
  const exportsByKey = groupedBy(
    all.filter(({ name }) => !name.includes('.')),
    ({ name }) => loosely(name),
  );
  const isExact = (func: Named, { name }: Export): boolean =>
    name === func.name || lastName(name) === func.name;
  const pairings = new Map<Named, Pairing>();
  for (const [key, funcs] of groupedBy(defined, ({ name }) => loosely(name))) {
    const bestFor = (func: Named): readonly Export[] => {
      const isFree = (exported: Export): boolean =>
        isExact(func, exported) || !funcs.some((other) => isExact(other, exported));
      const tests: ((exported: Export) => boolean)[] = [
        isFree,
        ({ flaw }) => flaw === undefined,
        (exported) => hasUnderscore(exported) === hasUnderscore(func),
        ({ from }) => from === undefined,
        (exported) => isExact(func, exported),
      ];
      return tests.reduce<readonly Export[]>(preferring, exportsByKey.get(key) ?? []);
    };
    for (const func of funcs) {
      const functions = bestFor(func);
      const [exported] = functions;
      const tests: ((each: Named) => boolean)[] = [
        (each) => exported !== undefined && isExact(each, exported),
        ({ isInternal }) => !isInternal,
        (each) => exported !== undefined && hasUnderscore(each) === hasUnderscore(exported),
      ];
      const claimants = tests.reduce<readonly Named[]>(
        preferring,
        funcs.filter((each) => exported && bestFor(each).includes(exported)),
      );
      const winner = claimants.includes(func) ? undefined : claimants[0];
      pairings.set(func, { functions, winner, rivals: claimants.filter((each) => each !== func) });
    }
  }
  return pairings;
}

/** The one of these names that may be a slip for this one, or the same with a prefix or a suffix. */
export function nearMiss(name: string, names: readonly string[]): string | undefined {
  const key = loosely(name);
  const gapTo = (other: string): number => {
    const its = loosely(other.replace(/.*\./, ''));
    const [short = '', long = ''] = [key, its].sort((a, b) => a.length - b.length);
    const isPart = short.length >= 4 && (long.startsWith(short) || long.endsWith(short));
    const gap = long.length - short.length > 2 ? Infinity : distance(key, its);
    return gap <= Math.min(2, key.length / 4)
      ? gap
      : isPart
        ? 3 + long.length - short.length
        : Infinity;
  };
  const gaps = names.map(gapTo);
  const least = gaps.reduce((a, b) => Math.min(a, b), Infinity);
  return least < Infinity ? names[gaps.indexOf(least)] : undefined;
}
