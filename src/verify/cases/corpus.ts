// The calls of one function that are worth changing: the user's own, those that the original accepts, and
// those that did something new. It decides which to change next, and when to stop.
import type { Case } from '../functions/call';
import { drawArgs, withEqualLengths } from '../functions/func';
import type { Func } from '../functions/func';
import type { Constants } from '../values/domain';
import { Random } from '../values/random';
import type { Value } from '../values/value';
import { inputLength } from './capacity';
import { mutate } from './mutate';
import type { Findings } from './search';
import { everyPlace, everySubstitution, substitutions } from './substitute';
import type { Sides } from './substitute';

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
  /** How many elements its arrays have. */
  readonly elements: number;
  /** The latest first. They are slow to read, and those of most trials are never wanted. */
  readonly comparisons: () => readonly Sides[];
}

/** A function gets more calls for each constant in its text, and for each call that did something new. */
const CALLS = {
  least: 512,
  perConstant: 100,
  perMagicNumber: 2000,
  perNovelty: [0, 30, 150] as const,
  most: 40_000,
};

/** Work is counted in steps and elements, never in time, so that a run is repeatable. This is about a second. */
const MOST_WORK = 2 ** 26;

/** Only a call with input up to this long gets every change that its comparisons suggest. */
const LONGEST_WALKED = 128;

/** Each pool is full with this many calls, or this many elements. */
const POOL = { calls: 1024, elements: 2 ** 25 };

/** A trial is picked from among so many of the latest. */
const REACHES = [4, 32, POOL.calls, POOL.calls];

const areFarApart = ([left, right]: Sides): boolean =>
  [left, right, left - right].every((each) => each < -8 || each > 8);

const workOf = ({ steps, elements }: Trial): number => steps + elements;

/** Some trials of one kind. When it is full, a new one takes the place of others at random. */
class Pool {
  readonly trials: Trial[] = [];
  private elements = 0;

  constructor(private readonly random: Random) {}

  add(trial: Trial): void {
    const { trials, random } = this;
    this.elements += trial.elements;
    while (trials.length >= POOL.calls || (trials.length > 0 && this.elements > POOL.elements)) {
      const [gone] = trials.splice(random.between(0, trials.length - 1), 1) as [Trial];
      this.elements -= gone.elements;
    }
    trials.push(trial);
  }

  /** The latest have got the furthest, and of two the cheaper allows more calls. */
  pick(): Trial {
    const { trials, random } = this;
    const reach = Math.min(trials.length, random.pick(REACHES));
    const one = trials[trials.length - random.between(1, reach)] as Trial;
    const other = trials[trials.length - random.between(1, reach)] as Trial;
    return 2 * workOf(other) < workOf(one) ? other : one;
  }
}

export class Corpus {
  private readonly random: Random;
  readonly pools: Record<'given' | 'accepted' | 'newCode' | 'others', Pool>;
  private readonly dictionaries: readonly Constants[];
  /** The changes that follow from the comparisons of a new find, and from those of a refusal. The latest come first. */
  private readonly walks: { call: Case; changes: Iterator<Value[]> }[] = [];
  private readonly mended: Case[] = [];
  private earned = CALLS.least;
  private work = 0;

  /** `effort` multiplies its limits. */
  constructor(
    private readonly func: Func,
    findings: readonly Findings[],
    seed: number,
    private readonly effort = 1,
  ) {
    this.random = new Random(seed);
    const pool = (): Pool => new Pool(this.random);
    this.pools = { given: pool(), accepted: pool(), newCode: pool(), others: pool() };
    const own = findings.flatMap(({ constants }) => constants?.(func) ?? []);
    const whole = findings.flatMap(({ constants }) => constants?.() ?? []);
    this.dictionaries = [...own, ...own, ...own, ...whole]; // which text is its own is only a guess
    for (const constant of own.flatMap(({ numbers, strings }) => [...numbers, ...strings]))
      this.earned += Math.abs(Number(constant)) > 1024 ? CALLS.perMagicNumber : CALLS.perConstant;
  }

  /** `isGiven` for one of the user's samples or calls. */
  add(trial: Trial, isGiven = false): void {
    const { func, pools, random, walks, mended } = this;
    const { call, isAccepted, novelty, comparisons } = trial;
    if (isGiven && isAccepted) pools.given.add(trial);
    if (novelty === Novelty.NEW_CODE) pools.newCode.add(trial);
    if (novelty || isGiven || random.oneIn(isAccepted ? 32 : 512))
      pools[isAccepted ? 'accepted' : 'others'].add(trial);
    this.earned += CALLS.perNovelty[novelty];
    if (!isGiven) this.work += Math.min(workOf(trial), MOST_WORK / 8);
    // A refusal for a large difference may be one for a wrong checksum.
    const large = !isAccepted && comparisons().slice(0, 3).find(areFarApart);
    const mend = large && random.pick(substitutions(func, call.args, large, random));
    if (mend) mended.push(this.changed(call, mend()));
    if (novelty && inputLength(func, call.args) <= LONGEST_WALKED) {
      if (novelty === Novelty.NEW_CODE)
        walks.push({ call, changes: everyPlace(func, call.args, comparisons()[0]) });
      // Code that refuses some calls has its faults at the edges of what it accepts.
      if (novelty === Novelty.NEW_CODE || (isAccepted && pools.others.trials.length > 0))
        walks.push({ call, changes: everySubstitution(func, call.args, comparisons(), random) });
    }
    if (mended.length > POOL.calls / 4) mended.shift();
  }

  /** One of the user's, if the original has accepted any. */
  someAccepted(): Case | undefined {
    return [this.pools.given, this.pools.accepted].find(({ trials }) => trials.length > 0)?.pick()
      .call;
  }

  /** Each is made from the calls that have been added by then. */
  *mutants(): Generator<Case> {
    const { effort } = this;
    for (let made = 0; made < effort * CALLS.most && this.work < effort * MOST_WORK; made++) {
      const isEarned = made < effort * this.earned;
      const step = made % 3 === 0 || !isEarned ? this.nextStep() : undefined;
      if (!step && !isEarned) return;
      yield step ?? (made % 3 < 2 ? this.mended.pop() : undefined) ?? this.mutant();
    }
  }

  private nextStep(): Case | undefined {
    for (let lead; (lead = this.walks.at(-1)); this.walks.pop()) {
      const next = lead.changes.next();
      if (!next.done) return this.changed(lead.call, next.value);
    }
    return undefined;
  }

  /** Now and then it is a new call, which was never tried. */
  private pick(): Pick<Trial, 'call' | 'comparisons'> {
    const { random, func } = this;
    const { given, accepted, newCode, others } = this.pools;
    // The user's own calls are the most like real input, so they get half of the turns.
    const turns = [given, given, given, accepted, newCode, others];
    const pools = turns.filter(({ trials }) => trials.length > 0);
    if (pools.length > 0 && !random.oneIn(16)) return random.pick(pools).pick();
    return {
      call: { func: func.id, args: drawArgs(func, random), why: '' },
      comparisons: () => [],
    };
  }

  private mutant(): Case {
    const { random, func, dictionaries } = this;
    const { call, comparisons } = this.pick();
    const all = comparisons();
    const sides = all.length > 0 && random.oneIn(6) && random.pick(all);
    const way = sides && random.pick(substitutions(func, call.args, sides, random, random.nudge()));
    if (way) return this.changed(call, way());
    const { numbers = [], strings = [] } = dictionaries.length > 0 ? random.pick(dictionaries) : {};
    const near = <T>(some: readonly T[], from = random.between(0, some.length)): T[] =>
      some.slice(from, from + random.pick([1, 4, 16]));
    const constants = { numbers: near(numbers), strings: near(strings) };
    const sources = { random, constants, other: this.pick().call.args };
    return this.changed(call, mutate(func, call.args, sources));
  }

  private changed({ func, sample }: Case, args: readonly Value[]): Case {
    const why = `changed from ${sample ?? 'an earlier case'}`;
    return { func, args: withEqualLengths(this.func, args), why, sample };
  }
}
