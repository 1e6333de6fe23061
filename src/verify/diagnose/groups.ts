// Sorts differences into groups as they come. A group keeps only its counts, its smallest difference
// and the causes that still fit, so memory does not grow with the differences.
import type { Difference } from '../compare/difference';
import type { Scoreboard } from '../compare/scoreboard';
import { elementsIn, ORDINARY } from '../functions/call';
import type { Catalogue } from '../functions/catalogue';
import type { Func } from '../functions/func';
import type { CandidateCauses, CauseRule } from './causes';
import { kindOf } from './value-rules';

/** Differences of one function that have something in common. */
export interface Group {
  count: number;
  /** How many of them the sweep found. */
  swept: number;
  example: Difference;
  /** The example's. */
  weight: bigint;
  readonly cause?: CauseRule | undefined;
}

const isRefused = ({ example }: Group): number => Number(example.situation.isRefused ?? false);

function merge(into: Group, other: Group): void {
  into.count += other.count;
  into.swept += other.swept;
  if (other.weight < into.weight)
    Object.assign(into, { example: other.example, weight: other.weight, cause: other.cause });
}

/** The differences of one function that are alike before any cause is known. */
interface Gathering extends Group {
  readonly kind: number;
  readonly candidates: CandidateCauses;
}

const showAlike = (one: Difference, other: Difference): boolean =>
  one.situation === other.situation &&
  one.symptom === other.symptom &&
  one.element?.name === other.element?.name;

/** With state, a first call that differs, as one before any seed may, must not hide a later one. */
const belongTogether = (one: Difference, other: Difference): boolean =>
  showAlike(one, other) && (one.history === undefined) === (other.history === undefined);

export const areOfOneKind = (one: Difference, other: Difference): boolean =>
  showAlike(one, other) && kindOf(one) === kindOf(other);

export class Groups {
  private readonly byFunc = new Map<Func | undefined, Gathering[]>();

  constructor(
    private readonly catalogue: Catalogue,
    private readonly causesFor: (first: Difference) => CandidateCauses,
  ) {}

  readonly add = (example: Difference): void => {
    const { catalogue, byFunc } = this;
    const func = catalogue.find(example.func);
    const kind = kindOf(example);
    const groups = byFunc.get(func) ?? [];
    let group = groups.find((each) => each.kind === kind && belongTogether(each.example, example));
    if (!group) {
      const [weight, candidates] = [catalogue.weight(example), this.causesFor(example)];
      group = { count: 0, swept: 0, example, weight, kind, candidates };
      byFunc.set(func, [...groups, group]);
    }
    group.candidates.eliminate(example);
    // Weighing is slow, and a call with more elements is seldom the better example.
    const isLonger = elementsIn(example) > elementsIn(group.example);
    const weight = isLonger ? group.weight : catalogue.weight(example);
    merge(group, { count: 1, swept: Number(example.isSwept), example, weight });
  };

  /** The groups of one function become one if they have the same cause, or differ only in their kind. */
  withCauses(scoreboard: Scoreboard): Group[] {
    const all: Group[] = [];
    for (const [func, groups] of this.byFunc) {
      if (func && scoreboard.misshapen.has(func)) continue;
      const merged: Group[] = [];
      const score = scoreboard.scoreOf(func);
      const siblings = groups.map(({ candidates }) => candidates);
      for (const { candidates, ...group } of groups) {
        const { example } = group;
        const tallies = { own: score.tally(example.situation), ordinary: score.tally(ORDINARY) };
        const cause = candidates.best({ ...group, ...tallies }, siblings);
        const earlier = merged.find((each) =>
          cause
            ? each.cause?.text === cause.text && isRefused(each) === isRefused(group)
            : !each.cause && belongTogether(each.example, example),
        );
        if (earlier) merge(earlier, { ...group, cause });
        else merged.push({ ...group, cause });
      }
      all.push(...merged);
    }
    const order = ({ example }: Group): number => example.func >>> 0; // negative ids come last
    return all.sort(
      (a, b) => order(a) - order(b) || isRefused(a) - isRefused(b) || Number(a.weight - b.weight),
    );
  }
}
