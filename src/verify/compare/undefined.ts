// The calls to which an original has no answer, in a tally whose size does not grow with them.
import type { Calls, Case } from '../cases/calls';
import { sizeOf } from '../cases/classify';
import type { Situation } from '../functions/call';
import type { Catalogue } from '../functions/catalogue';
import type { Func } from '../functions/func';
import type { Fault, Outcomes } from '../implementations/outcomes';

/** Those of one function and situation that go wrong at one place in the code. */
export interface UndefinedGroup {
  readonly func: Func | undefined;
  readonly situation: Situation;
  readonly place: number;
  readonly code: number;
  /** How many were cases, and how many were in the sweep. */
  cases: number;
  swept: number;
  smallest: Case;
  fault: Fault;
}

export class UndefinedCalls {
  private readonly byFunc = new Map<Func | undefined, UndefinedGroup[]>();

  constructor(private readonly catalogue: Catalogue) {}

  add(calls: Calls, outcomes: Outcomes, row: number, situation: Situation): void {
    const { catalogue } = this;
    const func = calls.func ?? catalogue.find(calls.ids[row] as number);
    const [place, code] = [outcomes.values[row] as number, outcomes.codes[row] as number];
    let groups = this.byFunc.get(func);
    if (!groups) this.byFunc.set(func, (groups = []));
    let group = groups.find(
      (each) => each.place === place && each.code === code && each.situation === situation,
    );
    // The sweep may bring millions, and they are seldom the smallest.
    if (!group || !calls.func) {
      const example = { smallest: calls.at(row, func), fault: outcomes.at(row) as Fault };
      if (!group)
        groups.push((group = { func, situation, place, code, cases: 0, swept: 0, ...example }));
      else if (sizeOf(catalogue, example.smallest) < sizeOf(catalogue, group.smallest))
        Object.assign(group, example);
    }
    if (calls.func) group.swept++;
    else group.cases++;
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
