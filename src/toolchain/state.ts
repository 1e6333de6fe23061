// Which functions have state, and which may change files. What cannot be accounted for counts as both.
import { UNREAD } from './assembly';
import type { Compiler } from './compiler';
import { allocates, isStateless, mayChangeFiles, setsMode } from './library-calls';
import { missingAmong } from './linker';
import { isOutside } from './program';
import type { Part, Program } from './program';
import { isEverSet, usagesIn } from './variables';

export interface Variable {
  readonly name: string;
  /** The functions that may change it, directly or through others. Empty where it is not known which. */
  readonly changedBy: readonly string[];
  /** Whether it is outside the sources. Any two such may be one, as the state of `srand` and `rand` is. */
  readonly isForeign?: boolean;
}

export interface Effects {
  readonly variables: readonly Variable[];
  /** Something that it can reach, and that might change a file, start a process or use the network. */
  readonly risk: string | undefined;
}

export const FOREIGN = { changedBy: [], isForeign: true } as const;

/** A compound literal, and the temporary behind a C++ reference. No word in the source means them. */
const UNNAMED = /compound_?literal|^_ZGR/;

/** The symbols that come from a system library, and that are not known to be without state. */
async function doubtfulCalls(
  compiler: Compiler,
  program: Program,
  parts: readonly Part[],
): Promise<Set<Part>> {
  const unknown = parts.filter((part) => isOutside(part) && !isStateless(part.symbol));
  const symbols = unknown.map(({ symbol }) => symbol).filter((symbol) => symbol !== UNREAD);
  const isCpp = program.units.some((unit) => unit.isCpp);
  const missing = await missingAmong(compiler, symbols, isCpp);
  return new Set(unknown.filter(({ symbol }) => !missing.includes(symbol)));
}

/** One of the user's functions, by the name that they know. */
interface Listed {
  readonly name: string;
  readonly part: Part;
  /** An init is called first, and what only inits change is no state. */
  readonly isInit: boolean;
  /** Whether a run may call it by itself. */
  readonly isComparable: boolean;
}

/** Resolves to each function's effects, and to the risk of starting at all. */
export async function findEffects(
  compiler: Compiler,
  program: Program,
  listed: readonly Listed[],
): Promise<{ byName: Map<string, Effects>; startRisk: string | undefined }> {
  const functions = new Map(listed.map(({ name, part }) => [name, part]));
  const comparable = new Set(listed.flatMap((each) => (each.isComparable ? each.part : [])));
  const starts = [
    ...listed.flatMap((each) => (each.isInit ? each.part : [])),
    ...program.startUp.flatMap((part) => (part.unit ? program.usedBy(part) : [])),
  ];
  const atStart = program.reach([...starts, ...program.startUp]);
  // A static helper of an init counts as that init, unless a run may call it.
  const isInit = (part: Part): boolean =>
    starts.includes(part) ||
    (atStart.has(part) &&
      !comparable.has(part) &&
      part.unit?.assembly.globals.has(part.symbol) === false);
  const callable = program.parts.filter(
    (part) => (part.compiled !== undefined || part.emitted?.kind === 'function') && !isInit(part),
  );
  const afterStart = program.reach(callable);
  const live = [...program.reach([...atStart, ...afterStart, ...functions.values()])];
  const [usages, doubtful] = await Promise.all([
    usagesIn(compiler, program, live),
    doubtfulCalls(compiler, program, live),
  ]);

  const holdsPointer = (part: Part): boolean => {
    const usage = usages.get(part);
    return usage !== undefined && isEverSet(usage) && usage.mayHoldPointer;
  };
  // A pointer that an init stores lets later calls change whatever the inits could. If they allocate
  // memory, such a pointer may hide in a variable of any type.
  const initsLeavePointers =
    [...atStart].some((part) => isOutside(part) && allocates(part.symbol)) ||
    [...afterStart].some(
      (part) =>
        holdsPointer(part) &&
        [...(usages.get(part)?.writers ?? [])].some((each) => atStart.has(each)),
    );
  const others = [...functions].filter(([, part]) => !isInit(part));
  function stateIn(part: Part): Variable | undefined {
    const { symbol, compiled } = part;
    if (compiled?.hasVariables) return { name: `the variables of ${compiled.file}`, ...FOREIGN };
    if (doubtful.has(part))
      return { name: symbol === UNREAD ? symbol : `the state behind ${symbol}()`, ...FOREIGN };
    const { word = '', writers = [] } = usages.get(part) ?? {};
    const late = [...writers].filter((each) => afterStart.has(each) || initsLeavePointers);
    if (late.length === 0 && !holdsPointer(part)) return undefined;
    return {
      name: UNNAMED.test(symbol) ? 'a variable without a name' : word,
      changedBy: others.flatMap(([name, func]) =>
        late.some((writer) => program.reachOf(func).has(writer)) ? name : [],
      ),
    };
  }
  const state = new Map(live.map((part) => [part, stateIn(part)]));

  const riskAmong = (parts: Iterable<Part>): string | undefined =>
    [...parts].find((part) => doubtful.has(part) && mayChangeFiles(part.symbol))?.symbol;
  const anyRisk = riskAmong(live);
  const changesMode = others.some(
    ([name, func]) =>
      name !== 'main' &&
      [...program.reachOf(func)].some((part) => isOutside(part) && setsMode(part.symbol)),
  );
  const modes = changesMode ? [{ name: 'the locale or the rounding mode', ...FOREIGN }] : [];
  const effectsOf = (func: Part): Effects => {
    const reached = [...program.reachOf(func)];
    return {
      variables: [...reached.flatMap((part) => state.get(part) ?? []), ...modes],
      // A pointer that is set while the program runs may lead to any of its functions.
      risk: riskAmong(reached) ?? (reached.some(holdsPointer) ? anyRisk : undefined),
    };
  };
  return {
    byName: new Map(Array.from(functions, ([name, part]) => [name, effectsOf(part)])),
    startRisk: riskAmong(atStart),
  };
}
