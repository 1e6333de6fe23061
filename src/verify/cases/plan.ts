// Which cases a run consists of, and in which order.
import type { Case } from '../functions/call';
import { hasState, holdsAll, inputCount } from '../functions/func';
import type { Func } from '../functions/func';
import type { Selection } from '../functions/selection';
import type { Settings } from '../options';
import type { Block } from '../values/block';
import { numberOfInput } from '../values/in-order';
import { inBatches } from './batches';
import type { SearchGoal } from './search';
import { nearCases } from './near';
import type { Results } from './results';
import { Seen } from './seen';
import { everyInput, fixedCasesOf, generatedCasesOf } from './typed';

/** So few inputs can all be cases, which sanitizers watch, and need not wait for the sweep. */
const FEW_INPUTS = 2 ** 16;

/** The second round starts from what the first found too. */
const NEAR_ROUNDS = 2;

/** Cases that depend on how the earlier ones of a function fared. */
export interface FollowUp {
  readonly blocks: Iterable<Block>;
  readonly isRepeat: boolean;
}

export class Plan {
  /** How many calls the sweep may make of each function. */
  readonly sweep: number;
  /** For each function that gets every input: the numbers of those that have been cases already. */
  readonly covered = new Map<number, Set<number>>();
  private readonly seen = new Seen();
  private readonly foundWithState: Case[] = [];

  constructor(
    protected readonly settings: Settings,
    protected readonly selection: Selection,
    defaultSweep: number,
  ) {
    const { funcs, only } = selection;
    this.sweep = settings.exhaustive ? Infinity : only ? 0 : (settings.sweep ?? defaultSweep);
    for (const func of only ? [] : funcs)
      if (!hasState(func) && inputCount(func) <= this.sweep) this.covered.set(func.id, new Set());
  }

  /** Whether the user gave the calls, so that no others are made, not even to shrink one. */
  get hasGivenCalls(): boolean {
    return this.selection.only !== undefined;
  }

  /** The calls that `--case` gives. */
  get askedFor(): Case[] {
    const why = 'the call that was asked for';
    return (this.selection.only ?? []).map((call) => ({ ...call, why }));
  }

  /** Whether those are one run with state. */
  get isSequence(): boolean {
    return this.askedFor.length > 1 && this.selection.funcs.some(hasState);
  }

  /** Undefined if no search could add a case. */
  get searchGoal(): SearchGoal | undefined {
    const funcs = this.selection.funcs.filter(
      (func) => !this.hasFewInputs(func) && func.operands.length > 0,
    );
    return this.hasGivenCalls || funcs.length === 0
      ? undefined
      : { funcs, seed: this.settings.seed };
  }

  /** The first cases of the run. The functions with state get runs of their own instead. */
  blocks(): Iterable<Block> | AsyncIterable<Block> {
    if (this.selection.only) return this.inBlocks(this.isSequence ? [] : [this.askedFor]);
    return this.inBlocks(this.usualCases());
  }

  /** What the searches found. The cases of a function with state are kept for `casesWithState`. */
  blocksOfFound(sources: readonly Iterable<Case>[]): Iterable<Block> {
    return this.inBlocks(sources.map((cases) => this.withoutState(this.withoutRepeats(cases))));
  }

  casesWithState(func: Func): Iterable<Case>[] {
    return [...this.casesOf(func), this.foundWithState.filter((each) => each.func === func.id)];
  }

  /** Each is made only once the one before it has been compared. */
  *followUps(
    scoreOf: (func: Func) => { readonly answers: Results; readonly passed: readonly Case[] },
  ): Generator<FollowUp> {
    const { funcs } = this.selection;
    for (let round = 0; round < NEAR_ROUNDS; round++) {
      const seed = this.settings.seed + round;
      const near = funcs.map((func) => nearCases(func, scoreOf(func).answers, seed, funcs.length));
      yield {
        blocks: this.inBlocks(near.map((each) => this.withoutRepeats(each))),
        isRepeat: false,
      };
    }
    // No call has been made twice yet, and a port with a cache may be wrong only the second time.
    yield { blocks: this.inBlocks(funcs.map((func) => scoreOf(func).passed)), isRepeat: true };
  }

  protected usualCases(): Iterable<Case>[] {
    const funcs = this.selection.funcs.filter((func) => !hasState(func));
    return funcs.flatMap((func) => this.casesOf(func)).map((cases) => this.withoutRepeats(cases));
  }

  /** Those that follow from its domains. `sharers` is how many functions share `--cases`. */
  protected casesOf(func: Func, sharers = this.selection.funcs.length): Iterable<Case>[] {
    const { cases, seed } = this.settings;
    if (this.hasFewInputs(func)) return [everyInput(func)];
    return [fixedCasesOf(func), generatedCasesOf(func, Math.ceil(cases / sharers), seed)];
  }

  protected inBlocks(sources: readonly Iterable<Case>[]): Iterable<Block> {
    return inBatches(this.selection.catalogue, sources);
  }

  protected *withoutRepeats(cases: Iterable<Case>): Generator<Case> {
    for (const each of cases) if (this.isNew(each)) yield each;
  }

  private *withoutState(cases: Iterable<Case>): Generator<Case> {
    for (const each of cases) {
      const func = this.selection.catalogue.find(each.func);
      if (!func || !hasState(func)) yield each;
      else if (holdsAll(func, each.args)) this.foundWithState.push(each);
    }
  }

  private hasFewInputs(func: Func): boolean {
    return this.covered.has(func.id) && inputCount(func) <= FEW_INPUTS;
  }

  /** A function that gets every input needs exact counts, so its calls are told apart by number, not by hash. */
  private isNew(call: Case): boolean {
    const { func: id, args, misuse } = call;
    const numbers = this.covered.get(id);
    const func = numbers && this.selection.catalogue.find(id);
    if (!func || misuse || args.length !== func.operands.length || !holdsAll(func, args))
      return this.seen.isNew(call);
    return numbers.size < numbers.add(numberOfInput(func.operands, args)).size;
  }
}
