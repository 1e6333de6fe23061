// Sorts differences into groups as they come, and keeps only what could explain each group.
import { sizeOf } from '../cases/classify';
import type { Comparison, Rules } from '../compare/comparison';
import type { Difference } from '../compare/judge';
import type { Catalogue } from '../functions/catalogue';
import { lowBitsAgree } from './number-signs';
import { INVERTED } from './signs';
import { Suspects } from './suspects';
import type { Verdict } from './suspects';

/** Differences of one function that have something in common, shown by the smallest. */
export interface Group {
  count: number;
  example: Difference;
  readonly verdict?: Verdict | undefined;
}

export class Groups {
  /** One for each function, situation and symptom. */
  private readonly all = new Map<string, Group & { readonly suspects: Suspects }>();

  constructor(
    private readonly catalogue: Catalogue,
    private readonly rules: Rules,
  ) {}

  readonly add = (difference: Difference): void => {
    const func = this.catalogue.find(difference.func);
    const key = this.keyOf(difference);
    let group = this.all.get(key);
    if (!group) {
      group = {
        count: 0,
        example: difference,
        suspects: new Suspects(difference, func, this.rules),
      };
      this.all.set(key, group);
    }
    group.suspects.weigh(difference);
    this.merge(group, { count: 1, example: difference });
  };

  /** Equal for the differences that belong together before any cause is known. */
  keyOf(difference: Difference): string {
    const func = this.catalogue.find(difference.func);
    const bits = !func?.known && lowBitsAgree(difference, func) ? ' with the right bits' : '';
    return `${func?.id ?? ''} ${difference.situation} ${difference.symptom}${bits}`;
  }

  /** With their causes. Those of one function that have the same cause have become one. */
  judged(comparison: Comparison): Group[] {
    const { catalogue } = this;
    const isInverted = this.isInverted(comparison);
    const merged = new Map<string, Group>();
    for (const [ownKey, { count, example, suspects }] of this.all) {
      const func = catalogue.find(example.func);
      const score = comparison.scoreOf(func);
      const evidence = {
        count,
        own: score.tally(example.situation),
        ordinary: score.tally('ordinary'),
      };
      const siblings = [...this.all.values()]
        .filter((other) => catalogue.find(other.example.func) === func)
        .map((other) => other.suspects);
      const verdict =
        isInverted && INVERTED.explains(example) ? INVERTED : suspects.verdict(evidence, siblings);
      const key =
        verdict === INVERTED
          ? verdict.cause
          : verdict
            ? `${func?.id ?? ''} ${verdict.cause}`
            : ownKey;
      const [earlier, group] = [merged.get(key), { count, example, verdict }];
      const [smaller, other] =
        earlier && !this.isSmaller(group, earlier) ? [earlier, group] : [group, earlier];
      merged.set(key, { ...smaller, count: smaller.count + (other?.count ?? 0) });
    }
    const order = ({ example }: Group): number => example.func >>> 0; // unknown ids last
    const size = ({ example }: Group): number => sizeOf(catalogue, example);
    return [...merged.values()].sort((a, b) => order(a) - order(b) || size(a) - size(b));
  }

  private isSmaller(one: Group, other: Group): boolean {
    return sizeOf(this.catalogue, one.example) < sizeOf(this.catalogue, other.example);
  }

  private merge(into: Group, other: Group): void {
    into.count += other.count;
    if (this.isSmaller(other, into)) into.example = other.example;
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
