// The reference, an original and a port all look like this: a block of calls in, outcomes out.
import type { Signature } from '../../core/signature';
import type { Workspace } from '../../toolchain/workspace';
import type { Findings, SearchGoal } from '../cases/search';
import type { Export, PortExports } from '../functions/exports';
import type { Func } from '../functions/func';
import type { Settings } from '../options';
import type { Block } from '../values/block';
import type { Outcomes } from './outcomes';
import type { Budget } from './budget';

/**
 * `bulk` is the usual. A `guess` is confirmed later, so it may give up on an answer sooner.
 * A `replay` gets a new process and the whole timeout, and a crash in it is reported with its place.
 */
export type Purpose = 'bulk' | 'guess' | 'replay';

/** What a sweep must notice, from the quickest to the slowest. Each takes in those before it. */
export type Watch = 'results' | 'undefined behaviour' | 'overflow' | 'memory';

/** Answers the calls in order, and stops after the first that breaks it down, or when its time is up. */
export type Runner = (calls: Block) => Outcomes | Promise<Outcomes>;

/** What a runner with processes of its own is for: a sweep that notices this much, a run with state,
 * or the mutator. For that, each row's detail has its features, if the code can be traced. */
export type Use = Watch | 'state' | 'trace';

export interface OwnRunner {
  readonly run: Runner;
  readonly end: () => void;
}

/** How often each line of a function ran, by `path:line`. */
export type LineCounts = ReadonlyMap<string, number>;

/** Measures which lines some calls run. */
export interface Meter {
  /** The calls are made in order, in a process that has made no others since `restart`. */
  readonly add: (calls: Block) => Promise<void>;
  readonly restart: () => Promise<void>;
  /** Resolves to the counts, or to why there are none. */
  readonly finish: (
    onDoubt: (doubt: string) => void,
  ) => Promise<ReadonlyMap<Func, LineCounts> | string>;
}

export const DEFAULT_SWEEP = { fast: 2 ** 24, slow: 2 ** 18, none: 0 } as const;

export interface Implementation {
  /** What the report calls it. */
  readonly name: string;
  readonly run: (calls: Block, purpose: Purpose) => Outcomes | Promise<Outcomes>;
  /**
   * For the sweep, it works beside other runners, leaves details out, and may write each answer over
   * the last. For state, its processes have made no other calls.
   */
  readonly newRunner: (use: Use) => Promise<OwnRunner>;
  /** How many calls of each function it can be swept with in a few seconds. */
  readonly defaultSweep: number;
  /** False if it may have undefined behaviour that no sanitizer sees. */
  readonly isWatched: boolean;
  /** Looks in its own code for cases. */
  readonly search: (goal: SearchGoal) => Findings[] | Promise<Findings[]>;
  /** Set for code that has sources in C or C++. */
  readonly newMeter?: ((funcs: readonly Func[]) => Meter) | undefined;
  /** What the reader of the report should know about how it was run. */
  readonly notes: readonly string[];
}

/** One of the port's functions, and the C function that it is to be called as. An init has no operands. */
export interface BoundFunction {
  readonly id: number;
  readonly signature: Signature;
  readonly exported: Export;
}

/** A port of plain functions that has listed its exports, and can be opened once they are matched. */
export interface PlainPort extends PortExports {
  readonly open: (
    functions: readonly BoundFunction[],
    inits: readonly BoundFunction[],
  ) => Promise<Implementation>;
}

/** What opening an implementation needs. */
export interface Context extends Settings {
  readonly workspace: Workspace;
  readonly budget: Budget;
}

/** One that does everything through `run`, but for what is `given`. */
export function implementation(
  name: string,
  run: Implementation['run'],
  given: Partial<Implementation> = {},
): Implementation {
  return {
    name,
    run,
    newRunner: () => Promise.resolve({ run: (calls) => run(calls, 'bulk'), end: () => undefined }),
    defaultSweep: DEFAULT_SWEEP.none,
    isWatched: true,
    search: () => [],
    notes: [],
    ...given,
  };
}
