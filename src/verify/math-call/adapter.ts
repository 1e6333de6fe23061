// Lets a host call `mathCall(id, arg)` with the columns of catalogue.ts. A host loads this file alone.
import type { MathCallFunction } from '../types';

export function adapt(mathCall: MathCallFunction) {
  return (a: number, b: number, c: number, d: number, id: number, argc: number): unknown =>
    argc === 2
      ? mathCall(id, { argc, arg2: [a, b] })
      : mathCall(id, { argc: 4, arg4: [a, b, c, d] });
}
