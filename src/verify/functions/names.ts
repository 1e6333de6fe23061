// Which name in the port stands for each function of the C, going by the names alone.
import { distance } from 'fastest-levenshtein';
import { groupedBy } from '../../core/grouped-by';
import { lastName } from '../../toolchain/plain-code';
import type { Defined } from '../../toolchain/plain-code';
import type { Offer } from './offers';

type Named = Pick<Defined, 'name' | 'isInternal'>;

export const loosely = (name: string): string => lastName(name).replaceAll('_', '').toLowerCase();

const hasUnderscore = ({ name }: { name: string }): boolean => lastName(name).startsWith('_');

/** Those that pass the test, or all if none does. */
function preferring<T>(all: readonly T[], test: (each: T) => boolean): readonly T[] {
  return all.some(test) ? all.filter(test) : all;
}

export interface Pairing {
  /** One if the name is clear. */
  readonly offers: readonly Offer[];
  /** The other C functions that have as good a claim to that one. */
  readonly rivals: readonly Named[];
  /** The C function that has a better claim, if there is one. */
  readonly winner?: Named | undefined;
}

/** Names match exactly, or else apart from letter case and underscores. */
export function pairByName(defined: readonly Named[], all: readonly Offer[]): Map<Named, Pairing> {
  const offersByKey = groupedBy(
    all.filter(({ name }) => !name.includes('.')),
    ({ name }) => loosely(name),
  );
  const isExact = (func: Named, { name }: Offer): boolean =>
    name === func.name || lastName(name) === func.name;
  const pairings = new Map<Named, Pairing>();
  for (const [key, funcs] of groupedBy(defined, ({ name }) => loosely(name))) {
    const bestFor = (func: Named): readonly Offer[] => {
      const isFree = (offer: Offer): boolean =>
        isExact(func, offer) || !funcs.some((other) => isExact(other, offer));
      const tests: ((offer: Offer) => boolean)[] = [
        isFree,
        ({ flaw }) => flaw === undefined,
        (offer) => hasUnderscore(offer) === hasUnderscore(func),
        ({ from }) => from === undefined,
        (offer) => isExact(func, offer),
      ];
      return tests.reduce<readonly Offer[]>(preferring, offersByKey.get(key) ?? []);
    };
    for (const func of funcs) {
      const offers = bestFor(func);
      const [offer] = offers;
      const tests: ((each: Named) => boolean)[] = [
        (each) => offer !== undefined && isExact(each, offer),
        ({ isInternal }) => !isInternal,
        (each) => offer !== undefined && hasUnderscore(each) === hasUnderscore(offer),
      ];
      const claimants = tests.reduce<readonly Named[]>(
        preferring,
        funcs.filter((each) => offer && bestFor(each).includes(offer)),
      );
      const winner = claimants.includes(func) ? undefined : claimants[0];
      pairings.set(func, { offers, winner, rivals: claimants.filter((each) => each !== func) });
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
    return gap <= Math.min(2, key.length / 4) ? gap : isPart ? 3 : Infinity;
  };
  const gaps = names.map(gapTo);
  const least = gaps.reduce((a, b) => Math.min(a, b), Infinity);
  return least < Infinity ? names[gaps.indexOf(least)] : undefined;
}
