// Plain JavaScript for each function and mode. Like mathBatch, a loop skips a failed row and counts it.
import { setFlagsFromString } from 'node:v8';
import { column } from './data.mts';

// A loop that V8 optimises while it runs can stay in that slower code for good.
setFlagsFromString('--no-use-osr');

export const ROWS = 65_536;
const [MIN, MAX] = [-2147483648, 2147483647];
export const arrays = {
  a: column(0, ROWS),
  b: column(1, ROWS),
  c: column(2, ROWS),
  d: column(3, ROWS),
  out: new Int32Array(ROWS),
};

type Func = 'ADD' | 'SUB' | 'MULT' | 'SLOPE';
type Mode = 'wrap' | 'error' | 'saturate';
type Loop = (given: typeof arrays) => number;

/** Which of the two is faster depends on the function, so both are run. */
type Style = 'comparing' | 'truncating';

function rowSource(func: Func, mode: Mode, style: Style): string {
  const quotient = '(d[i] - b[i]) / run';
  const exact = {
    ADD: 'a[i] + b[i]',
    SUB: 'a[i] - b[i]',
    MULT: mode === 'wrap' ? 'Math.imul(a[i], b[i])' : 'a[i] * b[i]',
    SLOPE: style === 'comparing' ? quotient : `Math.trunc(${quotient})`,
  }[func];
  const fits = style === 'comparing' ? `x > ${MIN - 1} && x < ${MAX + 1}` : '(x | 0) === x';
  const clamped = `x > ${MAX} ? ${MAX} : x < ${MIN} ? ${MIN} : x`;
  const store = {
    wrap: 'out[i] = x;',
    error: `if (${fits}) out[i] = x; else failed++;`,
    saturate: `out[i] = ${style === 'comparing' ? clamped : `${fits} ? x : ${clamped}`};`,
  }[mode];
  const vertical = 'const run = c[i] - a[i]; if (run === 0) { failed++; continue; }';
  return `${func === 'SLOPE' ? vertical : ''} const x = ${exact}; ${store}`;
}

/**
 * Compiled from text, so that each is a monomorphic function of its own. `usual` takes its arrays as
 * arguments. `best` is tied to these very arrays, which lets V8 compile their addresses in.
 */
export function plainLoops(func: Func, mode: Mode, style: Style): Record<'usual' | 'best', Loop> {
  const body = `{
    let failed = 0;
    for (let i = 0, rows = out.length; i < rows; i++) { ${rowSource(func, mode, style)} }
    return failed;
  }`;
  const source = `
    const { a, b, c, d, out } = arrays; // ${style}: the same text twice would share its code
    return { usual: ({ a, b, c, d, out }) => ${body}, best: () => ${body} };`;
  // eslint-disable-next-line @typescript-eslint/no-implied-eval
  const make = new Function('arrays', source) as (given: object) => ReturnType<typeof plainLoops>;
  return make(arrays);
}
