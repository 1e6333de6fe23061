// Which cases a run consists of, and in which order.
import type { Case } from '../functions/call';
import { hasState, holdsAll, inputCount, isInput } from '../functions/func';
import type { Func } from '../functions/func';
import type { Selection } from '../functions/selection';
import { DEFAULTS } from '../options';
import type { Settings } from '../options';
import type { Block } from '../values/block';
import { numberOfInput } from '../values/in-order';
import { Random } from '../values/random';
import { inBatches } from './batches';
import { callsIn, targetsOf } from './samples';
import type { Target } from './samples';
import type { Findings, SearchGoal } from './search';
import { Seen } from './seen';
import { everyInput, fixedCasesOf, generatedCasesOf } from './typed';

/** So few inputs can all be cases, which sanitizers watch, and need not wait for the sweep. */
const FEW_INPUTS = 2 ** 16;

/** Real input is worth this many times as many changes. */
const WITH_SAMPLES = 4;

/** So many of the calls that the searches find for a function start its corpus. */
const MOST_SEEDS = 512;

/** The calls that wait for the runs with state are in memory, so there are no more than this. */
const MOST_WITH_STATE = 2 ** 19;

export class Plan {
  /** How many calls the sweep may make of each function. */
  readonly sweep: number;
  /** For each function that gets every input: the numbers of those that have been cases already. */
  readonly covered = new Map<number, Set<number>>();
  /** For each value of `--samples`: the operands that get those. */
  readonly samples: readonly Target[][];
  /** Those of `--calls`. */
  readonly calls: readonly Case[];
  /** A sample of what the searches found, by function. */
  readonly seeds = new Map<number, Case[]>();
  /** How many of the mutator's cases are worth waiting for, before the port is asked. */
  leastBatch = 1;
  private readonly seen = new Seen();
  private readonly foundWithState: Case[] = [];

  constructor(
    protected readonly settings: Settings,
    protected readonly selection: Selection,
    defaultSweep: number,
  ) {
    const { funcs, only, catalogue } = selection;
    this.samples = only ? [] : settings.samples.map((flag) => targetsOf(flag, funcs));
    this.calls = only ? [] : settings.calls.flatMap((path) => callsIn(path, catalogue));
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
    const funcs = this.selection.funcs.filter((func) => this.hasManyInputs(func));
    return funcs.length > 0 ? { funcs, seed: this.settings.seed } : undefined;
  }

  /** The first cases of the run. The functions with state get runs of their own instead. */
  blocks(): Iterable<Block> | AsyncIterable<Block> {
    if (this.selection.only) return this.inBlocks(this.isSequence ? [] : [this.askedFor]);
    return this.inBlocks(this.usualCases());
  }

  /** What the searches found. The cases of a function with state are kept for `casesWithState`. */
  blocksOfFound(findings: readonly Findings[]): Iterable<Block> {
    const sources = findings.map(({ cases = [] }) => this.keepingSeeds(cases));
    return this.inBlocks(sources.map((cases) => this.withoutState(cases)));
  }

  /** How many times its usual calls the mutator is to make of a function. */
  effortFor(func: Func, _findings: readonly Findings[]): number {
    const hasInput =
      this.samplesFor(func).length > 0 || this.calls.some((each) => each.func === func.id);
    if (!this.hasManyInputs(func)) return 0;
    return Math.max(1, this.settings.cases / DEFAULTS.cases) * (hasInput ? WITH_SAMPLES : 1);
  }

  samplesFor(func: Func): Target[] {
    return this.samples.flat().filter((each) => each.func === func);
  }

  /** No call has been made twice yet, and a port with a cache may be wrong only the second time. */
  repeats(passed: readonly Iterable<Case>[]): Iterable<Block> {
    return this.inBlocks(passed);
  }

  keepForState(call: Case): void {
    if (this.foundWithState.length < MOST_WITH_STATE) this.foundWithState.push(call);
  }

  casesWithState(func: Func): Iterable<Case>[] {
    return [...this.casesOf(func), this.foundWithState.filter((each) => each.func === func.id)];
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

  inBlocks(sources: readonly Iterable<Case>[]): Iterable<Block> {
    return inBatches(this.selection.catalogue, sources);
  }

  protected *withoutRepeats(cases: Iterable<Case>): Generator<Case> {
    for (const each of cases) if (this.isNew(each)) yield each;
  }

  private *keepingSeeds(cases: Iterable<Case>): Generator<Case> {
    const random = new Random(this.settings.seed);
    for (const each of cases) {
      const own = this.seeds.get(each.func) ?? [];
      own[own.length < MOST_SEEDS ? own.length : random.between(0, MOST_SEEDS - 1)] = each;
      this.seeds.set(each.func, own);
      yield each;
    }
  }

  /** And without repeats. */
  *withoutState(cases: Iterable<Case>): Generator<Case> {
    for (const each of this.withoutRepeats(cases)) {
      const func = this.selection.catalogue.find(each.func);
      if (!func || !hasState(func)) yield each;
      else if (holdsAll(func, each.args)) this.keepForState(each);
    }
  }

  private hasManyInputs(func: Func): boolean {
    return func.operands.length > 0 && !this.hasFewInputs(func);
  }

  private hasFewInputs(func: Func): boolean {
    return this.covered.has(func.id) && inputCount(func) <= FEW_INPUTS;
  }

  /** A function that gets every input needs exact counts, so its calls are told apart by number, not by hash. */
  isNew(call: Case): boolean {
    const { func: id, args } = call;
    const numbers = this.covered.get(id);
    const func = numbers && this.selection.catalogue.find(id);
    if (!func || !isInput(func, call)) return this.seen.isNew(call);
    return numbers.size < numbers.add(numberOfInput(func.operands, args)).size;
  }
}
