// Accounts for every function of the C: it is matched with one of the port's, or has a reason against it.
import { listed } from '../../core/listed';
import { isNarrow } from '../../core/signature';
import { functionNamed, initNamed, isTaken, publicFirst } from '../../toolchain/defined';
import type { Defined, PlainFunction } from '../../toolchain/defined';
import type { Settings } from '../options';
import type { VerifyNotCompared } from '../types';
import type { Export, PortExports } from './exports';
import {
  ambiguity,
  bothSides,
  EXCLUSION_KINDS,
  namesOf,
  nearMissHints,
  wrapperHints,
  otherShape,
} from './matching-messages';
import type { Exclusion } from './matching-messages';
import { pairByName } from './names';
import type { Pairing } from './names';

export interface Match {
  readonly original: PlainFunction;
  readonly exported: Export;
  /** Whether it is left out, and does not fail, if its port turns out to have another shape. */
  readonly isOptional: boolean;
}

export interface Matching {
  readonly matches: readonly Match[];
  /** What `--init` names. The port need not have them. */
  readonly inits: readonly { readonly original: Defined; readonly exported: Export | undefined }[];
  readonly notCompared: readonly VerifyNotCompared[];
  /** The names of those that `--func` selects. */
  readonly asked: readonly string[];
  readonly hints: readonly string[];
}

const UNSELECTED = { kind: 'unselected', reason: 'left out by --func' } as const;

/** Reads a value of `--func` or `--init`: a C name, and perhaps the port's after a `=`. */
export function parsePair(flag: string, text: string): { name: string; path: string | undefined } {
  const [name = '', path, more] = text.split('=').map((part) => part.trim());
  const isPath =
    path === undefined || /^[\p{ID_Continue}$#]+((\.|::?)[\p{ID_Continue}$#]+)*$/u.test(path);
  if (isPath && more === undefined) return { name, path };
  throw new RangeError(`${flag} ${text}: expected a name after the =, with dots or :: if need be`);
}

function exportAt({ functions }: PortExports, path: string): Export {
  const found = functions.find(
    ({ name }) => name.replaceAll('::', '.') === path.replaceAll('::', '.'),
  );
  if (found) return found;
  throw new Error(
    `the port does not export a function named ${path}. It has: ${listed(namesOf(functions))}`,
  );
}

/** `asked` are the functions that `--func` names. */
function matchOne(
  original: Defined,
  { functions, winner, rivals }: Pairing,
  { language, shapeProblem }: PortExports,
  asked: readonly Pick<Defined, 'name'>[],
): Match | Pick<Exclusion, 'kind' | 'reason'> {
  const [exported] = functions;
  const isAsked = asked.includes(original);
  if (!isTaken(original))
    return { kind: original.needsSize ? 'needs size' : 'not taken', reason: original.reason ?? '' };
  if (!exported) return { kind: 'absent', reason: 'not in the port' };
  if (winner && !isAsked)
    return { kind: 'unfit port', reason: `the port's ${exported.name} stands for ${winner.name}` };

  // A function of 32-bit integers is always called, and fails if its port has another shape. Any other
  // is listed as not compared then, since a namesake may well be meant for other types.
  const isOptional = !isNarrow(original.signature);
  const isScript = language === 'typescript' || language === 'python';
  const serious = rivals.filter((each) => !isAsked || asked.includes(each));
  const unclear = ambiguity('--func', original.name, { functions, rivals: serious });
  const flaw = exported.flaw && `the port's ${exported.name} ${exported.flaw}`;
  const problem = !flaw && (isOptional || !isScript) && shapeProblem(exported, original);
  const reason =
    unclear ?? flaw ?? (problem && otherShape(language, exported, problem, original.signature));
  if (!reason) return { original, exported, isOptional };
  if (isAsked || (!isOptional && (unclear || (language === 'c' && problem))))
    throw new Error(reason);
  return { kind: 'unfit port', reason };
}

/** @throws if nothing matches, if something that was asked for does not, or if a name is not clear. */
export function matchFunctions(
  defined: readonly Defined[],
  port: PortExports,
  settings: Pick<Settings, 'func' | 'init' | 'all'>,
): Matching {
  const given = new Map<Defined, Export>();
  function named(flag: string, text: string): Defined {
    const { name, path } = parsePair(flag, text);
    const func = flag === '--init' ? initNamed(defined, name) : functionNamed(defined, name);
    if (path === undefined) return func;
    const exported = exportAt(port, path);
    if ((given.get(func) ?? exported) !== exported)
      throw new RangeError(`${flag} gives ${name} two names`);
    given.set(func, exported);
    return func;
  }
  const asked = settings.func.map((text) => named('--func', text));
  const inits = [...new Set(settings.init.map((text) => named('--init', text)))];
  // Under `--all`, a `--func` that only gives the port's name does not leave the others out.
  const selects =
    asked.length > 0 && !(settings.all && settings.func.every((text) => text.includes('=')));
  const free = port.functions.filter((each) => selects || ![...given.values()].includes(each));
  const pairings = pairByName(
    defined.filter((each) => !given.has(each)),
    free,
  );
  for (const [func, exported] of given) pairings.set(func, { functions: [exported], rivals: [] });
  const pairingOf = (func: Defined): Pairing => pairings.get(func) as Pairing;

  const matches: Match[] = [];
  const excluded: Exclusion[] = [];
  for (const func of defined) {
    // An init that also resets the state takes its turn among the others, if the port has it.
    const takesTurns = func.asSetter !== undefined && pairingOf(func).functions.length > 0;
    if (func.name === 'main' || (inits.includes(func) && !takesTurns)) continue;
    const isSelected = !selects || asked.includes(func);
    const result = isSelected ? matchOne(func, pairingOf(func), port, asked) : UNSELECTED;
    if ('original' in result) matches.push(result);
    else excluded.push({ ...func, ...result });
  }
  const rank = ({ kind }: Exclusion): number => EXCLUSION_KINDS.indexOf(kind);
  const sorted = publicFirst(excluded).sort((a, b) => rank(a) - rank(b));

  const paired = new Set([...pairings.values()].flatMap(({ functions }) => functions));
  const spare = namesOf(
    port.functions.filter((each) => !paired.has(each) && !each.from && !each.flaw),
  );
  const ported = defined.filter((func) => pairingOf(func).functions.length > 0);
  const wrappers = wrapperHints(sorted, namesOf(ported));
  const lacking = asked.find((func) => pairingOf(func).functions.length === 0);
  if (lacking || matches.length === 0) {
    const headline = lacking
      ? `the port has no function named ${lacking.name}.`
      : 'none of the functions of the C can be compared with one of the port, and it has no math_call.';
    throw new Error([headline, bothSides(defined, port, sorted, spare), ...wrappers].join('\n'));
  }

  function initInPort(func: Defined): Export | undefined {
    const pairing = pairingOf(func);
    const [exported, other] = pairing.functions;
    if (other) throw new Error(ambiguity('--init', func.name, pairing));
    if (exported?.flaw && given.has(func))
      throw new Error(`the port's ${exported.name} ${exported.flaw}`);
    return pairing.winner || exported?.flaw ? undefined : exported;
  }
  return {
    matches,
    inits: inits.map((original) => ({ original, exported: initInPort(original) })),
    notCompared: sorted.map(({ name, reason }) => ({ name, reason })),
    asked: namesOf(asked),
    hints: [...nearMissHints(sorted, spare), ...wrappers],
  };
}
