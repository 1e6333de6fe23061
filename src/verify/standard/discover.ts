// Finds out which functions an original has, and how many operands each takes, by calling it.
import { arityOf, FUNC_NAMES, isFunc, MAX_FUNC_ID } from '../../core/functions';
import type { Outcome } from '../candidates/outcome';
import type { Case } from '../cases/case';
import type { Func } from '../cases/catalogue';

/** Ids are tried in runs of this many, until a run has no function. */
const IDS_AT_ONCE = 64;
const MOST_IDS = 1024;
/** An original that takes this id checks none. */
const ABSURD_ID = 1_000_003;

/** The first two share their first half, to show whether the second half matters. */
const PROBES = [
  [7, 3, 12, 40],
  [7, 3, 9, -500],
  [2, 5, 4, 6],
  [0, 0, 1, 1],
  [1, 1, 2, 2],
  [-8, 100, -3, 1],
];

type Ask = (cases: readonly Case[]) => Promise<Outcome[]>;

/** Undefined if the id gives no result at all. */
async function findArity(ask: Ask, id: number): Promise<number | undefined> {
  const answers = (argc: number): Promise<Outcome[]> =>
    ask(
      PROBES.map((args) => ({ func: id, args: args.slice(0, argc), why: 'finding its functions' })),
    );
  const isResult = (outcome: Outcome): boolean => typeof outcome === 'number';
  const [twos, fours] = [await answers(2), await answers(4)];
  if (!fours.some(isResult)) return twos.some(isResult) ? 2 : undefined;
  if (!twos.some(isResult)) return 4;
  // It takes either argc. If it reads two operands only, the other two change nothing.
  if (twos.every((outcome, i) => !isResult(outcome) || outcome === fours[i])) return 2;
  return isFunc(id) ? arityOf(id) : 4;
}

/** `names` are from its header, if that is at hand. */
export async function discover(ask: Ask, names: ReadonlyMap<number, string>): Promise<Func[]> {
  const arities = new Map<number, number | undefined>();
  for (const id of new Set([...FUNC_NAMES.keys(), ...names.keys()]))
    arities.set(id, await findArity(ask, id));

  // Without a check, what lies past its table is no function, except that the first may be a default.
  const checksIds = (await findArity(ask, ABSURD_ID)) === undefined;
  let limit = checksIds
    ? MAX_FUNC_ID + IDS_AT_ONCE
    : MAX_FUNC_ID + (names.size > MAX_FUNC_ID ? 0 : 1);
  for (let id = MAX_FUNC_ID; id < Math.min(limit, MOST_IDS); id++) {
    const arity = arities.has(id) ? arities.get(id) : await findArity(ask, id);
    if (arity === undefined) continue;
    arities.set(id, arity);
    if (checksIds) limit = id + 1 + IDS_AT_ONCE;
  }
  return [...arities]
    .sort(([a], [b]) => a - b)
    .map(([id, arity]) => ({
      id,
      name: names.get(id) ?? FUNC_NAMES[id] ?? String(id),
      arity: arity ?? (isFunc(id) ? arityOf(id) : 2),
    }));
}
