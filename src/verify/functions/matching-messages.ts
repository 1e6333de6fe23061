// What the user is told when a function of the C has no match in the port.
import { listed } from '../../core/listed';
import type { Signature } from '../../core/signature';
import { isTaken, RULE, withReasons } from '../../toolchain/defined';
import type { Defined } from '../../toolchain/defined';
import { expectedShape } from './exports';
import type { Export, Language, PortExports } from './exports';
import { nearMiss } from './names';
import type { Pairing } from './names';

/** Why a function is not compared, from what matters most to the reader to what matters least. */
export const EXCLUSION_KINDS = [
  'unfit port',
  'absent',
  'needs size',
  'not taken',
  'unselected',
] as const;

export interface Exclusion extends Pick<Defined, 'name' | 'isInternal'> {
  readonly kind: (typeof EXCLUSION_KINDS)[number];
  readonly reason: string;
}

const MOST_HINTS = 40;

export const namesOf = (all: readonly { readonly name: string }[]): string[] =>
  all.map(({ name }) => name);

export function otherShape(
  language: Language,
  { name }: Export,
  problem: string,
  signature: Signature,
): string {
  return `the port's ${name} ${problem}, so it needs a wrapper of this shape: ${expectedShape(language, signature)}`;
}

/** Undefined if the name is clear. `flag` is the one that would settle it. */
export function ambiguity(
  flag: string,
  name: string,
  { functions, rivals }: Pairing,
): string | undefined {
  const flags = functions.map((each) => `${flag} ${name}=${each.name}`).join(' or ');
  if (functions.length > 1)
    return `${namesOf(functions).join(' and ')} in the port both fit ${name}: give ${flags}`;
  if (rivals.length === 0) return undefined;
  return `the port's ${namesOf(functions).join()} fits both ${name} and ${namesOf(rivals).join(', ')}: give ${flags}, or name the other`;
}

/** `spare` are the names of the port's functions that match nothing. */
export function nearMissHints(excluded: readonly Exclusion[], spare: readonly string[]): string[] {
  const absent = namesOf(excluded.filter(({ kind }) => kind === 'absent'));
  return absent.slice(0, MOST_HINTS).flatMap((name) => {
    const near = nearMiss(name, spare);
    if (near === undefined) return [];
    return `${name} is not in the port, but ${near} is. If they are the same, rename it, or give --func ${name}=${near}.`;
  });
}

/** `ported` are the names of the C's functions that the port has too. */
export function wrapperHints(excluded: readonly Exclusion[], ported: readonly string[]): string[] {
  const names = namesOf(
    excluded.filter(({ kind, name }) => kind === 'not taken' && ported.includes(name)),
  );
  return names.length > 0
    ? [`Both sides have ${listed(names)}, which cannot be compared without a wrapper. ${RULE}`]
    : [];
}

/** What each side has, and a flag to try, as the lines of an error. */
export function bothSides(
  defined: readonly Defined[],
  { functions, language }: PortExports,
  excluded: readonly Exclusion[],
  spare: readonly string[],
): string {
  const unfit = excluded.filter(({ kind }) => kind !== 'absent' && kind !== 'unselected');
  const lines = [
    `  The C has:    ${listed(namesOf(defined.filter(isTaken)))}`,
    `  The port has: ${listed(namesOf(functions))}`,
  ];
  if (unfit.length > 0) lines.push(`  Not taken:    ${withReasons(unfit, 16)}`);
  if (functions.length === 0 && language === 'typescript')
    lines.push('Export its functions, with `export` or `module.exports`.');
  const hints = nearMissHints(excluded, spare);
  if (hints.length > 0 || functions.length === 0 || unfit.some(({ kind }) => kind === 'unfit port'))
    return [...lines, ...hints].join('\n');

  // A `static` helper is suggested only if the C has nothing else.
  const absent = excluded.filter(({ kind }) => kind === 'absent');
  const own = absent.filter(({ isInternal }) => !isInternal);
  const [wanted, other] = own.length + unfit.length > 0 ? own : absent;
  const path = spare.length === 1 && !other ? spare.join() : 'ITS_NAME';
  if (wanted) lines.push(`Name the port's function, as in --func ${wanted.name}=${path}`);
  return lines.join('\n');
}
