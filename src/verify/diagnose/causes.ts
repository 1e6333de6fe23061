// Names a cause for a group of differences. A cause must explain every difference in the group, and
// the cases that passed must not contradict it. No verdict depends on a cause.
import type { Difference } from '../compare/difference';
import type { Tally } from '../compare/tally';

/** What the whole run showed about one group. */
export interface Evidence {
  readonly count: number;
  readonly example: Difference;
  /** The cases of its function that are in the group's situation, and those that are ordinary. */
  readonly own: Tally;
  readonly ordinary: Tally;
}

export interface CauseRule {
  readonly text: string;
  readonly explains: (difference: Difference) => boolean;
  /** Set for a cause such as "differs only on NaN", which must explain the function's other groups too. */
  readonly saysOnly?: boolean;
  /** False if the cases that passed speak against it. */
  readonly stands?: (evidence: Evidence) => boolean;
}

/** The causes that still fit one group. Differences are not kept, so each is looked at as it comes. */
export class CandidateCauses {
  constructor(private rules: readonly CauseRule[]) {}

  /** Drops those that do not explain this difference. */
  eliminate(difference: Difference): void {
    const explains = (rule: CauseRule): boolean => rule.explains(difference);
    if (!this.rules.every(explains)) this.rules = this.rules.filter(explains);
  }

  /** `siblings` are the candidates of all the groups of the same function. */
  best(evidence: Evidence, siblings: readonly CandidateCauses[]): CauseRule | undefined {
    return this.rules
      .filter((rule) => !rule.saysOnly || siblings.every(({ rules }) => rules.includes(rule)))
      .find((rule) => rule.stands?.(evidence) ?? true);
  }
}
