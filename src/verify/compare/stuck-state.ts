// State that makes agreement mean nothing: a table that nobody filled, a generator that nobody
// seeded, or a NaN that stays.
import { listed } from '../../core/listed';
import type { Func } from '../functions/func';
import type { Outcomes } from '../implementations/outcomes';
import { rowsWhere } from '../values/block';

/** The first results of a NaN that stays still count, up to this many, since a port may get those wrong. */
const COUNTED_NANS = 100;

/** Names a variable that only functions which are never called would set. */
export function unsetState(func: Func, called: readonly Func[]): string | undefined {
  const isCalled = (name: string): boolean => called.some((each) => each.name === name);
  const unset = func.variables.find(
    ({ changedBy }) => changedBy.length > 0 && !changedBy.some(isCalled),
  );
  if (!unset) return undefined;
  const { name, changedBy } = unset;
  return (
    `${func.name} reads ${name}, which only ${changedBy.join(' or ')} sets, and that was never called. ` +
    `Give --init ${changedBy[0] ?? ''}, or if it takes operands, a function of one line that calls it`
  );
}

/** Says which functions could have led to states that the runs never saw. */
export function unreachedStates(called: readonly Func[]): string[] {
  const names = called.map(({ name }) => name);
  const changers = called.flatMap(({ variables }) => variables.flatMap((each) => each.changedBy));
  const others = [...new Set(changers)].filter((name) => name !== 'main' && !names.includes(name));
  if (others.length === 0) return [];
  return [
    `no run of ${listed(names)} calls ${listed(others)} directly, so any state that only such a call sets, as a seed does, was not compared`,
  ];
}

export function isConstant({ id, signature }: Func, answers: readonly Outcomes[]): boolean {
  const own = answers.filter(({ calls, count }) => calls.id === id && count > 0);
  const isAlike = ({ values, count }: Outcomes): boolean =>
    rowsWhere(count, (row) => !Object.is(values[row], own[0]?.values[0])).length === 0;
  if (signature.result !== 'void') return own.length > 0 && own.every(isAlike);
  // What it writes is then its result, and a table that was never filled gives only zeros.
  const writesOnlyZeros = ({ calls, heap }: Outcomes): boolean =>
    heap?.every((byte, at) => byte === 0 || byte === calls.heap[at]) ?? true;
  return own.length > 0 && own.every(writesOnlyZeros);
}

/** Whether it is a generator that always gives one result, as many do from a state of zeros. */
export function isUnseeded(func: Func, answers: readonly Outcomes[]): boolean {
  const { operands, signature, variables, name } = func;
  const changesState = variables.some(({ changedBy }) => changedBy.includes(name));
  const isGenerator = operands.length === 0 && signature.result !== 'void' && changesState;
  return isGenerator && isConstant(func, answers);
}

/** Undefined for calls that give nothing at all, as those of a setter do. */
function givesOnlyNaN({ calls, count, values, heap }: Outcomes): boolean | undefined {
  const written = calls.arrayColumns.filter((k) => calls.operands[k]?.array?.isConst === false);
  const { result } = calls.signature;
  if (count === 0 || (result === 'void' && written.length === 0)) return undefined;
  const endsInNaN = (k: number, row: number): boolean =>
    Number.isNaN(calls.arrayAt(k, row, heap)[calls.lengthAt(k, row) - 1] ?? NaN);
  const hasNumber = (row: number): boolean =>
    !Number.isNaN(values[row]) && !(result === 'void' && written.every((k) => endsInNaN(k, row)));
  return rowsWhere(count, hasNumber).length === 0;
}

/** How many blocks of a run count. A NaN in the state tends to stay there, and later agreement shows nothing. */
export function blocksBeforeNaN(answers: readonly Outcomes[]): number {
  const lastNumber = answers.findLastIndex((each) => givesOnlyNaN(each) === false);
  let calls = 0;
  const stuck = answers.findIndex(
    (each, i) => i > lastNumber && givesOnlyNaN(each) && (calls += each.count) > COUNTED_NANS,
  );
  return stuck < 0 ? answers.length : stuck + 1;
}
