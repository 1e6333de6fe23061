// The legacy table in TypeScript. Check it with:
//   mathtable verify port.ts --against src/table.c --against src/ops.c -I include -D ROUND=1
import type { MathArg } from 'mathtable';

enum Func {
  ADD,
  SUB,
  MULT,
  SLOPE,
  MOD,
}

function slope(rise: number, run: number): number {
  const half = Math.trunc(run / 2);
  return ((rise < 0 === run < 0 ? rise + half : rise - half) / run) | 0;
}

export function mathCall(id: Func, arg: MathArg): number {
  if (arg.argc === 4) {
    const [x1, y1, x2, y2] = arg.arg4;
    if (id === Func.SLOPE && x1 !== x2) return slope(y2 - y1, x2 - x1);
  } else {
    const [a, b] = arg.arg2;
    if (id === Func.ADD) return (a + b) | 0;
    if (id === Func.SUB) return (a - b) | 0;
    if (id === Func.MULT) return Math.imul(a, b);
    if (id === Func.MOD && b !== 0) return (a % b) | 0; // `| 0` turns -0 into 0
  }
  throw new Error('math_call failed');
}
