// The calls to which an original has no answer, in a tally whose size does not grow with them.
import type { Case, Situation } from '../functions/call';
import type { Catalogue } from '../functions/catalogue';
import type { Func } from '../functions/func';
import type { Fault } from '../implementations/fault';
import type { Outcomes } from '../implementations/outcomes';

/** The calls of one function and situation that go wrong at one place in the code. */
export interface UndefinedGroup {
  readonly situation: Situation;
  readonly place: number;
  readonly code: number;
  /** How many were cases, and how many were in the sweep. */
  cases: number;
  swept: number;
  smallest: Case;
  weight: bigint;
  fault: Fault;
}

export class UndefinedCalls {
  private readonly byFunc = new Map<Func | undefined, UndefinedGroup[]>();

  constructor(private readonly catalogue: Catalogue) {}

  add(outcomes: Outcomes, row: number): void {
    const { catalogue } = this;
    const { calls } = outcomes;
    const [func, situation] = [catalogue.funcAt(calls, row), catalogue.situationAt(calls, row)];
    const [place, code] = [outcomes.marks[row] as number, outcomes.codes[row] as number];
    const groups = this.of(func);
    let group = groups.find(
      (each) => each.place === place && each.code === code && each.situation === situation,
    );
    // The sweep may bring millions, and they are seldom the smallest.
    if (!group || !calls.isSwept) {
      const smallest = catalogue.caseAt(calls, row);
      const example = {
        smallest,
        weight: catalogue.weight(smallest),
        fault: outcomes.at(row) as Fault,
      };
      group ??= { situation, place, code, cases: 0, swept: 0, ...example };
      if (!groups.includes(group)) this.byFunc.set(func, [...groups, group]);
      if (example.weight < group.weight) Object.assign(group, example);
    }
    group[calls.isSwept ? 'swept' : 'cases']++;
  }

  of(func: Func | undefined): readonly UndefinedGroup[] {
    return this.byFunc.get(func) ?? [];
  }

  /** By function, with unknown ids last. */
  all(): UndefinedGroup[] {
    return [...this.catalogue.funcs, undefined].flatMap((func) => this.of(func));
  }
}

export function countOf(groups: readonly UndefinedGroup[]): number {
  return groups.reduce((sum, { cases, swept }) => sum + cases + swept, 0);
}
