// The calls of one function that are worth changing: the user's own, those that the original accepts, and
// those that did something new. It decides which to change next, and when to stop.
import type { Case } from '../functions/call';
import { withEqualLengths } from '../functions/func';
import type { Func } from '../functions/func';
import type { Constants } from '../values/domain';
import { Random } from '../values/random';
import { lengthOf } from '../values/value';
import type { Value } from '../values/value';
import { Mutator } from './mutate';
import type { Sides } from './mutate';
import type { Findings } from './search';

/** As in native/verify/search/features.h. */
export enum Novelty {
  NOTHING_NEW,
  NEW_VALUES,
  NEW_CODE,
}

/** A call, and what the original did with it. */
export interface Trial {
  readonly call: Case;
  readonly isAccepted: boolean;
  readonly novelty: Novelty;
  /** How many blocks of code it ran. */
  readonly steps: number;
  readonly comparisons: readonly Sides[];
}

/** Calls are made in rounds of this many, or of this many elements. Each round learns from the one before. */
const ROUND = { calls: 512, elements: 2 ** 20 };

/** A function gets more calls for each constant in its text, and for each call that did something new. */
const CALLS = { least: 512, perConstant: 300, perFind: 30, perNewCode: 300, most: 40_000 };

/** Work is counted in steps and elements, never in time, so that a run is repeatable. This is about a second. */
const MOST_WORK = 2 ** 26;

/** With samples of the user's, both limits are this many times as high. */
const WITH_SAMPLES = 4;

/** Each pool is full with this many calls, or this many elements. */
const POOL = { calls: 1024, elements: 2 ** 25 };

const NO_CONSTANTS: Constants = { numbers: [], strings: [] };

export const elementsIn = ({ args }: Case): number =>
  args.reduce<number>((sum, each) => sum + (lengthOf(each) ?? 0), 0);

const workOf = ({ call, steps }: Trial): number => steps + elementsIn(call);

export function* inRounds(cases: Iterable<Case>): Generator<Case[]> {
  let [round, elements] = [[] as Case[], 0];
  for (const each of cases) {
    elements += elementsIn(each);
    if (round.push(each) < ROUND.calls && elements < ROUND.elements) continue;
    yield round;
    [round, elements] = [[], 0];
  }
  if (round.length > 0) yield round;
}

/** Some trials of one kind. When it is full, a new one takes the place of others at random. */
class Pool {
  readonly trials: Trial[] = [];
  private elements = 0;

  constructor(private readonly random: Random) {}

  add(trial: Trial): void {
    const { trials, random } = this;
    this.elements += elementsIn(trial.call);
    while (trials.length >= POOL.calls || (trials.length > 0 && this.elements > POOL.elements)) {
      const [gone] = trials.splice(random.between(0, trials.length - 1), 1) as [Trial];
      this.elements -= elementsIn(gone.call);
    }
    trials.push(trial);
  }

  /** The latest have got the furthest, and of two the cheaper allows more calls. */
  pick(): Trial {
    const { trials, random } = this;
    const reach = Math.min(trials.length, random.pick([4, 32, Infinity, Infinity]));
    const any = (): Trial => trials.at(-random.between(1, reach)) as Trial;
    const [one, other] = [any(), any()];
    return 2 * workOf(other) < workOf(one) ? other : one;
  }
}

export class Corpus {
  private readonly random: Random;
  private readonly mutator: Mutator;
  private readonly pools: Record<'given' | 'accepted' | 'newCode' | 'others', Pool>;
  private readonly dictionaries: readonly Constants[];
  /** Calls that a substitution may have mended. */
  private readonly mended: Case[] = [];
  private earned = CALLS.least;
  private work = 0;
  private hasSamples = false;

  /** `effort` multiplies its limits. */
  constructor(
    private readonly func: Func,
    findings: readonly Findings[],
    seed: number,
    private readonly effort = 1,
  ) {
    this.random = new Random(seed);
    this.mutator = new Mutator(func, this.random);
    const pool = (): Pool => new Pool(this.random);
    this.pools = { given: pool(), accepted: pool(), newCode: pool(), others: pool() };
    const own = findings.flatMap(({ constants }) => constants?.(func) ?? []);
    // Which text is the function's own is a guess, so the whole text gets a turn too.
    this.dictionaries = [
      ...own,
      ...own,
      ...own,
      ...findings.map(({ constants }) => constants?.() ?? NO_CONSTANTS),
    ];
    for (const { numbers, strings } of own)
      this.earned += CALLS.perConstant * (numbers.length + strings.length);
  }

  /** `isGiven` for one of the user's samples or calls. */
  add(trial: Trial, isGiven = false): void {
    const { pools, random } = this;
    const { call, isAccepted, novelty, comparisons } = trial;
    this.hasSamples ||= isGiven;
    if (isGiven && isAccepted) pools.given.add(trial);
    if (novelty === Novelty.NEW_CODE) pools.newCode.add(trial);
    if (novelty || isGiven || random.oneIn(isAccepted ? 32 : 512))
      pools[isAccepted ? 'accepted' : 'others'].add(trial);
    this.earned += [0, CALLS.perFind, CALLS.perNewCode][novelty] ?? 0;
    if (!isGiven) this.work += workOf(trial);

    // A checksum is seldom small, and is always worth mending.
    const large = comparisons.filter((sides) => sides.every((side) => side < -256 || side > 255));
    const isWorthIt = large.length > 0 || (!isAccepted && random.oneIn(8));
    const args =
      isWorthIt &&
      this.mended.length < ROUND.calls &&
      this.mutator.substitute(call.args, large.length > 0 ? large : comparisons);
    if (args) this.mended.push(this.changed(call, args));
  }

  /** Each is made from the calls that have been added by then. */
  *mutants(): Generator<Case> {
    const { random, func, dictionaries, mutator } = this;
    const factor = this.effort * (this.hasSamples ? WITH_SAMPLES : 1);
    const pick = (): Trial | undefined =>
      (
        random.pick(Object.values(this.pools).filter(({ trials }) => trials.length > 0)) as
          Pool | undefined
      )?.pick();
    const drawn = (): Case => ({
      func: func.id,
      args: func.operands.map(({ domain }) => domain.draw(random)),
      why: '',
    });
    for (
      let made = 0;
      made < factor * Math.min(this.earned, CALLS.most) && this.work < factor * MOST_WORK;
      made++
    ) {
      const mended = made % 2 === 1 && this.mended.pop();
      if (mended) {
        yield mended;
        continue;
      }
      const { call = drawn(), comparisons = [] } = (random.oneIn(16) ? undefined : pick()) ?? {};
      const constants = dictionaries.length > 0 ? random.pick(dictionaries) : NO_CONSTANTS;
      const other = (pick()?.call ?? call).args;
      yield this.changed(call, mutator.mutate(call.args, { constants, other, comparisons }));
    }
  }

  private changed({ func, sample }: Case, args: readonly Value[]): Case {
    const why = `changed from ${sample ?? 'an earlier case'}`;
    return { func, args: withEqualLengths(this.func, args), why, sample };
  }
}
