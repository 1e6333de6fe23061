// Which situation a call is in, and how small it is.
import { argcFor, wrapTo } from '../../core/int-types';
import type { Call, Situation } from '../functions/call';
import type { Catalogue } from '../functions/catalogue';
import { holds } from '../functions/func';
import type { Func } from '../functions/func';
import type { Calls } from './calls';

/** As far as the call alone shows. An original may yet say that an `ordinary` one overflows. */
export function situationAt(catalogue: Catalogue, calls: Calls, row: number): Situation {
  const [id, arity] = [calls.ids[row] as number, calls.arities[row] as number];
  const func = calls.func ?? catalogue.find(id);
  if (calls.nulls[row] !== 0) return 'null';
  if (!func) return id === catalogue.end ? 'MAX_FUNC_ID' : id < 0 ? 'negative id' : 'large id';
  if (calls.argcs[row] !== argcFor(arity)) return 'odd argc';
  if (arity !== func.operands.length) return 'argc';
  const { 0: a, 1: b, 2: c, 3: d } = calls.operands;
  return (
    func.known?.situationOf(
      a[row] as number,
      b[row] as number,
      c[row] as number,
      d[row] as number,
    ) ?? 'ordinary'
  );
}

export function isInRange(func: Func | undefined, calls: Calls, row: number): boolean {
  const given = func?.operands.slice(0, calls.arities[row]) ?? [];
  return given.every((operand, k) =>
    holds(operand, wrapTo(operand.type, calls.operands[k]?.[row] as number)),
  );
}

/** Smaller magnitudes first, and positive before negative. An unknown id counts as an operand. */
export function sizeOf(catalogue: Catalogue, { func, args }: Call): number {
  let size = catalogue.find(func) ? 0 : 4 * Math.abs(func);
  for (const value of args) size += 2 * Math.abs(value) + (value < 0 ? 1 : 0);
  return size;
}
