// Finds out which functions an original's math_call has, and how many operands each takes, by calling it.
import { arityOf, FUNC_NAMES, isFunc, MAX_FUNC_ID } from '../../core/functions';
import { blockOf, inBatches } from '../cases/batches';
import { Corpus } from '../cases/corpus';
import { fixedCasesOf } from '../cases/typed';
import type { Case } from '../functions/call';
import type { Func } from '../functions/func';
import { MathCallCatalogue, mathCallFunc } from './catalogue';
import type { Implementation } from '../implementations/implementation';
import { asOriginal } from '../implementations/original';
import { rowsWhere } from '../values/block';
import type { Budget } from '../implementations/budget';
import { MOST_HANGS } from './original';

/** Ids are tried in runs of this many, until a run has no function. */
const IDS_AT_ONCE = 64;
const MOST_IDS = 1024;
/** An original that gives a result for this id does not check ids at all. */
const ABSURD_ID = 1_000_003;
/** How many of the calls that a picky function took are kept, to be cases. */
const MOST_EXAMPLES = 4096;

/** The first two differ only in their last two operands, to show whether those matter. */
const PROBES = [
  [7, 3, 12, 40],
  [7, 3, 9, -500],
  [2, 5, 4, 6],
  [0, 0, 1, 1],
  [1, 1, 2, 2],
  [-8, 100, -3, 1],
];

const UNKNOWN = new MathCallCatalogue([]);

/** A number, or else `fault` for a crash and undefined for a refusal. */
type Probed = number | 'fault' | undefined;

/** The number of operands that this id takes, if any probe of it has a result. */
async function probedArity(id: number, fresh: () => Implementation): Promise<Probed> {
  const outcomesWith = async (argc: number): Promise<Probed[]> => {
    const cases = PROBES.map((args) => ({ func: id, args: args.slice(0, argc), why: '' }));
    const outcomes = await fresh().run(blockOf(UNKNOWN, cases), 'bulk');
    const otherwise = (row: number): Probed => (outcomes.isAnswer(row) ? undefined : 'fault');
    return cases.map((_, row) =>
      outcomes.isResult(row) ? Number(outcomes.values[row]) : otherwise(row),
    );
  };
  const isResult = (outcome: unknown): boolean => typeof outcome === 'number';
  const [twos, fours] = [await outcomesWith(2), await outcomesWith(4)];
  if (!fours.some(isResult)) return twos.some(isResult) ? 2 : [...twos, ...fours].find(Boolean);
  if (!twos.some(isResult)) return 4;
  // It takes either argc. If it reads two operands only, the other two change nothing.
  if (twos.every((outcome, i) => !isResult(outcome) || outcome === fours[i])) return 2;
  return isFunc(id) ? arityOf(id) : 4;
}

/**
 * For ids that refused every probe: searches with both arities for calls that have results. The calls
 * of the arity that has more come later.
 */
async function acceptedCalls(ids: readonly number[], original: Implementation): Promise<Case[]> {
  const funcs = ids.flatMap((id) => [2, 4].map((arity) => mathCallFunc(id, '', arity)));
  const findings = await original.search({ funcs, seed: 1 });
  const found = new Map(
    funcs.map(({ id, operands }) => [`${id} ${operands.length}`, [] as Case[]]),
  );
  const sources = [
    ...findings.map(({ cases = [] }) => cases),
    ...funcs.flatMap((func) => [fixedCasesOf(func), new Corpus(func, findings, 1).mutants()]),
  ];
  for (const calls of inBatches(UNKNOWN, sources)) {
    const outcomes = await original.run(calls, 'bulk');
    for (const row of rowsWhere(calls.count, (each) => outcomes.isResult(each))) {
      const call = UNKNOWN.caseAt(calls, row);
      const own = found.get(`${call.func} ${call.args.length}`);
      if (own && own.length < MOST_EXAMPLES) own.push(call);
    }
  }
  return [...found.values()].sort((a, b) => a.length - b.length).flat();
}

/**
 * `names` are from its header, if that is at hand. Only an id that `isWanted` is worth a search.
 */
export async function discover(
  original: Implementation,
  names: ReadonlyMap<number, string>,
  isWanted: (id: number, name: string) => boolean,
  budget: Budget,
): Promise<{ funcs: Func[]; examples: Case[] }> {
  // The original with no breakdowns counted yet, so that one id that keeps crashing cannot hide the others.
  const fresh = (): Implementation => asOriginal(original, UNKNOWN, budget, MOST_HANGS);
  const probed = new Map<number, Probed>();
  const arities = new Map<number, number>();
  const probe = async (id: number): Promise<boolean> => {
    const arity = probed.has(id) ? probed.get(id) : await probedArity(id, fresh);
    probed.set(id, arity);
    if (typeof arity === 'number') arities.set(id, arity);
    return arities.has(id);
  };
  // An id gets our name for it, unless their header has given that name to another id.
  const ours = [...FUNC_NAMES.entries()].filter(([, name]) => ![...names.values()].includes(name));
  const listed = new Map([...ours, ...names]);
  for (const id of new Set([...FUNC_NAMES.keys(), ...listed.keys()])) await probe(id);

  // If it checks no id, whatever lies past its table is no function, though the first may be a switch's default.
  const checksIds = typeof (await probedArity(ABSURD_ID, fresh)) !== 'number';
  let limit = MAX_FUNC_ID + (checksIds ? IDS_AT_ONCE : names.size > MAX_FUNC_ID ? 0 : 1);
  for (let id = MAX_FUNC_ID; id < Math.min(limit, MOST_IDS); id++) {
    if ((await probe(id)) && checksIds) limit = id + 1 + IDS_AT_ONCE;
  }

  const nameOf = (id: number): string => listed.get(id) ?? String(id);
  const ids = (): number[] =>
    [...new Set([...listed.keys(), ...arities.keys()])].sort((a, b) => a - b);
  // Calls that have results, of functions that refuse nearly all.
  const examples: Case[] = [];
  for (let searched = -1; ;) {
    // Without a name, a picky function can be in a gap, or just past the last one that is known.
    const end = Math.max(...ids()) + 1;
    const isSilent = (id: number): boolean =>
      !arities.has(id) && (listed.has(id) || probed.get(id) !== 'fault');
    const silent = [...probed.keys()].filter(
      (id) => id > searched && id <= end && isSilent(id) && isWanted(id, nameOf(id)),
    );
    if (silent.length === 0) break;
    examples.push(...(await acceptedCalls(silent, fresh())));
    for (const { func, args } of examples) arities.set(func, args.length); // the later arity wins
    searched = end;
  }
  const funcs = ids().map((id) =>
    mathCallFunc(id, nameOf(id), arities.get(id) ?? (isFunc(id) ? arityOf(id) : 2)),
  );
  return { funcs, examples };
}
