// Accounts for every function of the C: it is matched with one of the port's, or has a reason against it.
import { listed } from '../../core/listed';
import { isNarrow } from '../../core/signature';
import type { Signature } from '../../core/signature';
import {
  definedNamed,
  functionNamed,
  initNamed,
  isTaken,
  publicFirst,
  withReasons,
} from '../../toolchain/plain-code';
import type { Defined, PlainCode, PlainFunction } from '../../toolchain/plain-code';
import type { Settings } from '../options';
import type { VerifyNotCompared } from '../types';
import { nearMiss, pairByName } from './names';
import type { Pairing } from './names';
import { expectedShape } from './offers';
import type { Language, Offer } from './offers';

/** What a port has said of itself. */
export interface Offers {
  readonly language: Language;
  readonly offers: readonly Offer[];
  /** How an offer differs from this C function, as in `takes 3 operands`; undefined if it does not. */
  readonly shapeProblem: (offer: Offer, original: PlainFunction) => string | undefined;
}

export interface Match<Original = PlainFunction> {
  readonly original: Original;
  readonly offer: Offer;
}

export interface Matching {
  readonly matches: readonly Match[];
  /** What `--init` names. The port need not have them. */
  readonly inits: readonly { readonly original: Defined; readonly offer: Offer | undefined }[];
  readonly notCompared: readonly VerifyNotCompared[];
  /** The names of those that `--func` selects. */
  readonly asked: readonly string[];
  readonly hints: readonly string[];
}

/** Why a function is not compared, from what matters most to the reader to what matters least. */
const KINDS = ['unfit port', 'absent', 'needs size', 'not taken', 'unselected'] as const;

interface Excuse {
  readonly kind: (typeof KINDS)[number];
  readonly reason: string;
}

const MOST_HINTS = 40;

/** Reads a value of `--func` or `--init`: a C name, and perhaps the port's after a `=`. */
export function parsePair(flag: string, text: string): { name: string; path: string | undefined } {
  const [name = '', path, more] = text.split('=').map((part) => part.trim());
  if (
    more === undefined &&
    (path === undefined || /^[\p{ID_Continue}$#]+((\.|::?)[\p{ID_Continue}$#]+)*$/u.test(path))
  )
    return { name, path };
  throw new RangeError(`${flag} ${text}: expected a name after the =, with dots or :: if need be`);
}

export function otherShape(
  language: Language,
  offer: Offer,
  problem: string,
  signature: Signature,
): string {
  return `the port's ${offer.name} ${problem}, so it needs a wrapper of this shape: ${expectedShape(language, signature)}`;
}

function ambiguity({ name }: Defined, { offers, rivals }: Pairing): string | undefined {
  const flags = offers.map((offer) => `--func ${name}=${offer.name}`).join(' or ');
  if (offers.length > 1)
    return `${offers.map((each) => each.name).join(' and ')} in the port both fit ${name}: give ${flags}`;
  if (rivals.length === 0) return undefined;
  return `the port's ${offers[0]?.name ?? ''} fits both ${name} and ${rivals.map((each) => each.name).join(', ')}: give ${flags}, or name the other`;
}

/** @throws if nothing matches, if something that was asked for does not, or if a name is not clear. */
export function matchFunctions(
  code: Pick<PlainCode, 'defined'>,
  { language, offers, shapeProblem }: Offers,
  { funcs, inits: initTexts, all }: Pick<Settings, 'funcs' | 'inits' | 'all'>,
): Matching {
  const given = new Map<Defined, Offer>();
  const named =
    (flag: string, find: (name: string) => Defined) =>
    (text: string): Defined => {
      const { name, path } = parsePair(flag, text);
      const func = find(name);
      if (path === undefined) return func;
      const offer = offers.find(
        (each) => each.name.replaceAll('::', '.') === path.replaceAll('::', '.'),
      );
      if (!offer)
        throw new Error(
          `the port does not export a function named ${path}. It has: ${listed(offers.map((each) => each.name))}`,
        );
      if ((given.get(func) ?? offer) !== offer)
        throw new RangeError(`${flag} gives ${name} two names`);
      given.set(func, offer);
      return func;
    };
  const asked = funcs.map(named('--func', (name) => functionNamed(code, name)));
  const inits = [...new Set(initTexts.map(named('--init', (name) => initNamed(code, name))))];
  // Under `--all`, a `--func` that only gives the port's name does not leave the others out.
  const selects = asked.length > 0 && !(all && funcs.every((text) => text.includes('=')));
  const taken = new Set(given.values());
  const pairings = pairByName(
    code.defined.filter((each) => !given.has(each)),
    offers.filter((each) => selects || !taken.has(each)),
  );
  const pairingOf = (func: Defined): Pairing =>
    pairings.get(func) ?? { offers: [given.get(func) as Offer], rivals: [] };

  const matches: Match[] = [];
  /** Returns the reason against a function, or adds it to the matches. */
  function account(func: Defined): Excuse | undefined {
    const isAsked = asked.includes(func);
    if (selects && !isAsked) return { kind: 'unselected', reason: 'left out by --func' };
    if (!isTaken(func))
      return { kind: func.needsSize ? 'needs size' : 'not taken', reason: func.reason ?? '' };
    const {
      offers: [offer],
      winner,
    } = pairingOf(func);
    if (!offer) return { kind: 'absent', reason: 'not in the port' };
    if (winner && !isAsked)
      return { kind: 'unfit port', reason: `the port's ${offer.name} stands for ${winner.name}` };
    const rivals = pairingOf(func).rivals.filter(
      (each) => !isAsked || asked.some((other) => other === each),
    );
    const unclear = ambiguity(func, { ...pairingOf(func), rivals });
    const problem = unclear ?? offer.flaw ?? shapeProblem(offer, func);
    if (problem === undefined) return void matches.push({ original: func, offer });
    const reason =
      unclear ??
      (offer.flaw
        ? `the port's ${offer.name} ${offer.flaw}`
        : otherShape(language, offer, problem, func.signature));
    // A wider function is only listed, so that a run that passed without it still passes.
    if (isAsked || (isNarrow(func.signature) && (unclear || (language === 'c' && !offer.flaw))))
      throw new Error(reason);
    return { kind: 'unfit port', reason };
  }
  const takesTurns = (func: Defined): boolean =>
    func.asSetter !== undefined && pairingOf(func).offers.length > 0;
  const others = code.defined.filter(
    (each) => (takesTurns(each) || !inits.includes(each)) && each.name !== 'main',
  );
  const excuses = new Map(others.map((func) => [func, account(func)])); // in the source's order
  const excused = publicFirst(others)
    .flatMap((func) => {
      const excuse = excuses.get(func);
      return excuse ? { name: func.name, ...excuse } : [];
    })
    .sort((a, b) => KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind));

  const paired = new Set([...taken, ...[...pairings.values()].flatMap((each) => each.offers)]);
  const spare = offers
    .filter((each) => !paired.has(each) && !each.from && !each.flaw)
    .map(({ name }) => name);
  const absent = excused.filter(({ kind }) => kind === 'absent').map(({ name }) => name);
  const hints = absent.slice(0, MOST_HINTS).flatMap((name) => {
    const near = nearMiss(name, spare);
    return near
      ? `${name} is not in the port, but ${near} is. If they are the same, rename it, or give --func ${name}=${near}.`
      : [];
  });
  const lacking = asked.find(({ name }) => absent.includes(name));
  if (lacking || matches.length === 0) {
    const unfit = excused.filter(({ kind }) => kind !== 'absent' && kind !== 'unselected');
    const isOwn = (name: string): boolean => !definedNamed(code, name).isInternal;
    const [wanted, ...more] = absent.some(isOwn)
      ? absent.filter(isOwn)
      : unfit.length > 0
        ? []
        : absent;
    const path = spare.length === 1 && more.length === 0 ? spare[0] : 'ITS_NAME';
    const lines = [
      lacking
        ? `the port has no function named ${lacking.name}.`
        : 'none of the functions of the C can be compared with one of the port, and it has no math_call.',
      `  The C has:    ${listed(code.defined.filter(isTaken).map(({ name }) => name))}`,
      `  The port has: ${listed(offers.map(({ name }) => name))}`,
      ...(unfit.length > 0 ? [`  Not taken:    ${withReasons(unfit, 16)}`] : []),
      ...(offers.length === 0 && language === 'typescript'
        ? ['Export its functions, with `export` or `module.exports`.']
        : []),
      ...(hints.length > 0 ||
      unfit.some(({ kind }) => kind === 'unfit port') ||
      !wanted ||
      offers.length === 0
        ? hints
        : [`Name the port's function, as in --func ${wanted}=${path ?? ''}`]),
    ];
    throw new Error(lines.join('\n'));
  }

  const offerFor = (func: Defined): Offer | undefined => {
    const {
      offers: [offer, other],
      winner,
    } = pairingOf(func);
    if (other) throw new Error(ambiguity(func, pairingOf(func))?.replaceAll('--func', '--init'));
    if (offer?.flaw && given.has(func)) throw new Error(`the port's ${offer.name} ${offer.flaw}`);
    return winner || offer?.flaw ? undefined : offer;
  };
  return {
    matches,
    inits: inits.map((original) => ({ original, offer: offerFor(original) })),
    notCompared: excused.map(({ name, reason }) => ({ name, reason })),
    asked: asked.map(({ name }) => name),
    hints,
  };
}
