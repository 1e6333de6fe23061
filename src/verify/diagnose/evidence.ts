// A sign is a cause, with the test of whether a group of differences shows it.
import type { Question } from '../compare/answer-key';
import type { Difference } from '../compare/judge';
import type { Tally } from '../compare/tally';
import type { Situation } from '../functions/call';
import type { Func } from '../functions/func';
import type { Language } from '../functions/offers';

/** What is known of the port's own code. */
export interface Traits {
  readonly language?: Language | undefined;
  readonly multipliesDoubles?: boolean | undefined;
  readonly dividesDown?: boolean | undefined;
}

/** What else the run showed about a group of differences. */
export interface Evidence extends Traits {
  readonly count: number;
  /** The first few of them, and the smallest. */
  readonly some: readonly Difference[];
  /** Whether the function's floats are plainly wrong elsewhere. That fault may be behind this group too. */
  readonly hasGrossErrors: boolean;
  /** The cases of its function: in the group's situation, and ordinary ones. */
  readonly own: Tally;
  readonly ordinary: Tally;
}

export interface Sign {
  readonly cause: string;
  readonly situations?: readonly Situation[];
  /** It must hold for every difference of the group. */
  readonly shows: (difference: Difference, func: Func | undefined) => boolean;
  /** Whether it says that all else is right, and so must hold in the function's other groups too. */
  readonly isWhole?: boolean;
  /** Whether the cases that passed leave it standing. */
  readonly stands?: (evidence: Evidence) => boolean;
}

/** A pattern in fewer differences than this may be chance. */
export const ENOUGH = 8;

/** Where something goes wrong past a limit, it does so on more than one call in this many. */
export const RAREST = 20;

export const isCommon = ({ count }: Evidence): boolean => count >= ENOUGH;

/** For a port that is right on one side of a limit, and often wrong on the other. */
export function past(
  cause: string,
  isPast: (question: Question) => boolean,
  stands: Sign['stands'] = isCommon,
): Sign {
  const passedPast = ({ passed, cases, failed }: Tally): number =>
    ((cases - failed) * passed.filter(isPast).length) / (passed.length || 1);
  return {
    cause,
    isWhole: true,
    shows: isPast,
    stands: (evidence) => {
      const { count, own, ordinary } = evidence;
      const within = [...own.passed, ...ordinary.passed].filter((each) => !isPast(each));
      return stands(evidence) && count * RAREST >= passedPast(own) && within.length >= ENOUGH;
    },
  };
}
