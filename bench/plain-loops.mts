// Plain JavaScript for each function and mode. Like mathBatch, a loop skips a failed row and counts it.
import { column } from './data.mts';

export const ROWS = 65_536;
const [MIN, MAX] = [-2147483648, 2147483647];
const a = column(0, ROWS);
const b = column(1, ROWS);
const c = column(2, ROWS);
const d = column(3, ROWS);
const out = new Int32Array(ROWS);
export const arrays = { a, b, c, d, out };

const FORMULAS = {
  ADD: 'a[i] + b[i]',
  SUB: 'a[i] - b[i]',
  MULT: 'a[i] * b[i]',
  SLOPE: '(d[i] - b[i]) / run',
};
const STORES = {
  wrap: 'out[i] = exact;',
  error: `if (exact >= ${MAX + 1} || exact <= ${MIN - 1}) failed++; else out[i] = exact;`,
  saturate: `out[i] = exact > ${MAX} ? ${MAX} : exact < ${MIN} ? ${MIN} : exact;`,
};

type Loop = (given: typeof arrays) => number;

/**
 * Compiled from text, so that each is a monomorphic function of its own. `usual` takes its arrays as
 * arguments. `best` is tied to these very arrays, which lets V8 compile their addresses in.
 */
export function plainLoops(
  func: keyof typeof FORMULAS,
  mode: keyof typeof STORES,
): Record<'usual' | 'best', Loop> {
  const formula = func === 'MULT' && mode === 'wrap' ? 'Math.imul(a[i], b[i])' : FORMULAS[func];
  const vertical = 'const run = c[i] - a[i]; if (run === 0) { failed++; continue; }';
  const body = `{
    let failed = 0;
    for (let i = 0, rows = out.length; i < rows; i++) {
      ${func === 'SLOPE' ? vertical : ''}
      const exact = ${formula};
      ${STORES[mode]}
    }
    return failed;
  }`;
  const source = `
    const { a, b, c, d, out } = arrays;
    return { usual: ({ a, b, c, d, out }) => ${body}, best: () => ${body} };`;
  // eslint-disable-next-line @typescript-eslint/no-implied-eval
  const make = new Function('arrays', source) as (given: object) => ReturnType<typeof plainLoops>;
  return make(arrays);
}
