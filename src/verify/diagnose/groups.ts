// Sorts differences into groups as they come. A group keeps only its counts, its smallest difference
// and the causes that still fit, so memory does not grow with the differences.
import { groupedBy } from '../../core/grouped-by';
import type { Difference } from '../compare/difference';
import type { Scoreboard } from '../compare/scoreboard';
import { ORDINARY } from '../functions/call';
import type { Catalogue } from '../functions/catalogue';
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

function merge(into: Group, other: Group): void {
  into.count += other.count;
  into.swept += other.swept;
  if (other.weight < into.weight)
    Object.assign(into, { example: other.example, weight: other.weight, cause: other.cause });
}

export class Groups {
  private readonly byKey = new Map<string, Group & { readonly candidates: CandidateCauses }>();

  constructor(
    private readonly catalogue: Catalogue,
    private readonly causesFor: (first: Difference) => CandidateCauses,
  ) {}

  readonly add = (example: Difference): void => {
    // With state, a first call that differs, as one before any seed may, must not hide a later one.
    const key = `${this.keyOf(example)} ${example.history === undefined}`;
    const weight = this.catalogue.weight(example);
    let group = this.byKey.get(key);
    if (!group) {
      group = { count: 0, swept: 0, example, weight, candidates: this.causesFor(example) };
      this.byKey.set(key, group);
    }
    group.candidates.eliminate(example);
    merge(group, { count: 1, swept: Number(example.isSwept), example, weight });
  };

  /** Equal for the differences that belong together before any cause is known. */
  keyOf(difference: Difference, kind = kindOf(difference)): string {
    const { func, situation, symptom, element } = difference;
    return [this.catalogue.find(func)?.id, situation.name, symptom, element?.name, kind].join();
  }

  /** The groups of one function become one if they have the same cause, or differ only in their kind. */
  withCauses(scoreboard: Scoreboard): Group[] {
    const merged = new Map<string, Group>();
    const all = [...this.byKey.values()];
    for (const [func, groups] of groupedBy(all, (each) => this.catalogue.find(each.example.func))) {
      if (func && scoreboard.misshapen.has(func)) continue;
      const score = scoreboard.scoreOf(func);
      const siblings = groups.map(({ candidates }) => candidates);
      for (const { candidates, ...group } of groups) {
        const { example } = group;
        const tallies = { own: score.tally(example.situation), ordinary: score.tally(ORDINARY) };
        const cause = candidates.best({ ...group, ...tallies }, siblings);
        const key = cause
          ? [func?.id, cause.text, example.situation.isRefused].join()
          : `${this.keyOf(example, 0)} ${example.history === undefined}`;
        const earlier = merged.get(key);
        if (earlier) merge(earlier, { ...group, cause });
        else merged.set(key, { ...group, cause });
      }
    }
    const order = ({ example }: Group): number => example.func >>> 0; // negative ids come last
    const isRefused = ({ example }: Group): number => Number(example.situation.isRefused ?? false);
    return [...merged.values()].sort(
      (a, b) => order(a) - order(b) || isRefused(a) - isRefused(b) || Number(a.weight - b.weight),
    );
  }
}
