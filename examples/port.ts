// math_call in TypeScript.  Check it with: mathtable verify --strict port.ts
import type { MathArg } from 'mathtable';

enum Func {
  ADD,
  SUB,
  MULT,
  SLOPE,
}

const failure = (status: number): Error =>
  Object.assign(new Error(`math_call failed: ${status}`), { status });

export function mathCall(id: Func, arg: MathArg): number {
  if (id < Func.ADD || id > Func.SLOPE) throw failure(-1);
  if (arg.argc !== (id === Func.SLOPE ? 4 : 2)) throw failure(-2);
  if (arg.argc === 4) {
    const [x1, y1, x2, y2] = arg.arg4;
    if (x1 === x2) throw failure(-4);
    return ((y2 - y1) / (x2 - x1)) | 0;
  }
  const [a, b] = arg.arg2;
  if (id === Func.MULT) return Math.imul(a, b); // a * b would lose the low bits past 2^53
  return (id === Func.ADD ? a + b : a - b) | 0;
}
