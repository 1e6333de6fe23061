// Sorts differences into groups as they come, and keeps only what could explain each group.
import { groupedBy } from '../../core/grouped-by';
import type { Comparison } from '../compare/comparison';
import type { Difference, Rules } from '../compare/judge';
import type { Catalogue } from '../functions/catalogue';
import type { Traits } from './evidence';
import { floatKindOf, isGrossError } from './float-signs';
import { lowBitsAgree } from './number-signs';
import { INVERTED } from './signs';
import { Suspects } from './suspects';
import type { Verdict } from './suspects';

/** Differences of one function that have something in common, shown by the smallest. */
export interface Group {
  /** All of them, and those that the sweep found. */
  count: number;
  swept: number;
  example: Difference;
  weight: bigint;
  readonly verdict?: Verdict | undefined;
}

interface OpenGroup extends Group {
  readonly key: string;
  readonly suspects: Suspects;
  /** Those that came when the count was a square, which spreads them over the kinds of case. */
  readonly some: Difference[];
}

const MOST_KEPT = 64;

function merge(into: Group, other: Group): void {
  into.count += other.count;
  into.swept += other.swept;
  if (other.weight < into.weight)
    Object.assign(into, { example: other.example, weight: other.weight, verdict: other.verdict });
}

export class Groups {
  /** One for each function, situation and symptom. */
  private readonly all = new Map<string, OpenGroup>();

  constructor(
    private readonly catalogue: Catalogue,
    private readonly rules: Rules,
    private readonly traits: Traits,
  ) {}

  readonly add = (example: Difference): void => {
    // A first call that differs, as before any seed, must not hide a later one.
    const key = (example.history === undefined ? '' : 'later ') + this.keyOf(example);
    const weight = this.catalogue.weight(example);
    let group = this.all.get(key);
    if (!group) {
      const suspects = new Suspects(example, this.catalogue.find(example.func), this.rules);
      this.all.set(key, (group = { key, count: 0, swept: 0, example, weight, suspects, some: [] }));
    }
    group.suspects.weigh(example);
    if (group.some.length < MOST_KEPT && Math.sqrt(group.count) % 1 === 0) group.some.push(example);
    merge(group, { count: 1, swept: Number(example.isSwept), example, weight });
  };

  /** Equal for the differences that belong together before any cause is known. */
  keyOf(difference: Difference): string {
    const { situation, symptom, element } = difference;
    const func = this.catalogue.find(difference.func);
    const bits = func && !func.known && lowBitsAgree(difference) ? 'with the right bits' : '';
    return `${func?.id ?? ''} ${situation} ${symptom} ${element?.name ?? ''} ${bits} ${floatKindOf(difference, func)}`;
  }

  /** With their causes. Those of one function that have the same cause have become one. */
  judged(comparison: Comparison): Group[] {
    const isInverted = this.isInverted(comparison);
    const merged = new Map<string, Group>();
    for (const [func, groups] of groupedBy([...this.all.values()], ({ example }) =>
      this.catalogue.find(example.func),
    )) {
      if (func && comparison.misshapen.has(func)) continue;
      const [score, siblings] = [comparison.scoreOf(func), groups.map(({ suspects }) => suspects)];
      const hasGrossErrors = groups.some(({ example }) => isGrossError(example));
      for (const { key: ownKey, suspects, some, ...group } of groups) {
        const { count, example } = group;
        const tallies = { own: score.tally(example.situation), ordinary: score.tally('ordinary') };
        const evidence = {
          ...this.traits,
          ...tallies,
          count,
          hasGrossErrors,
          some: [...some, example],
        };
        const verdict =
          isInverted && INVERTED.explains(example)
            ? INVERTED
            : suspects.verdict(evidence, siblings);
        // Kinds of float that have found no cause need not be told apart.
        const key =
          verdict === INVERTED
            ? verdict.cause
            : verdict
              ? `${func?.id ?? ''} ${verdict.cause}`
              : ownKey.replace(/\S+$/, '');
        const earlier = merged.get(key);
        if (earlier) merge(earlier, { ...group, verdict });
        else merged.set(key, { ...group, verdict });
      }
    }
    const order = ({ example }: Group): number => example.func >>> 0; // unknown ids last
    return [...merged.values()].sort((a, b) => order(a) - order(b) || Number(a.weight - b.weight));
  }

  /** One mistake that spoils every answer would otherwise show as many, each with a false cause. */
  private isInverted(comparison: Comparison): boolean {
    const tallies = [...this.catalogue.funcs, undefined].flatMap((func) => [
      ...comparison.scoreOf(func).tallies.values(),
    ]);
    const examples = [...this.all.values()].map(({ example }) => example);
    return (
      tallies.every(({ cases, failed }) => cases === failed) &&
      examples.some(({ symptom }) => symptom === 'wrongly refused') &&
      examples.every(
        (each) =>
          !['wrongly refused', 'wrong result'].includes(each.symptom) || INVERTED.explains(each),
      )
    );
  }
}
