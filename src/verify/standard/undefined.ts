// The cases on which an original has no answer, in a tally whose size does not grow with them.
import type { Fault } from '../candidates/outcome';
import type { Case, Kind } from '../cases/case';
import { sizeOf } from '../diagnose/shrink';

export interface UndefinedGroup {
  readonly kind: Kind;
  readonly fault: Fault;
  count: number;
  smallest: Case;
}

export class Undefined {
  count = 0;
  private readonly byKind = new Map<Kind, Map<number | string, UndefinedGroup>>();

  add(each: Case, kind: Kind, fault: Fault): void {
    this.count++;
    let groups = this.byKind.get(kind);
    if (!groups) this.byKind.set(kind, (groups = new Map<number | string, UndefinedGroup>()));
    const key = fault.place || (fault.kind === 'undefined' ? fault.detail : fault.kind);
    let group = groups.get(key);
    if (!group) groups.set(key, (group = { kind, fault, count: 0, smallest: each }));
    group.count++;
    if (sizeOf(each, kind) < sizeOf(group.smallest, kind)) group.smallest = each;
  }

  /** One for each kind of case and place in the code, by function. */
  groups(): UndefinedGroup[] {
    const order = ({ smallest }: UndefinedGroup): number => smallest.func >>> 0; // unknown ids last
    const all = [...this.byKind.values()].flatMap((groups) => [...groups.values()]);
    return all.sort((a, b) => order(a) - order(b));
  }
}
