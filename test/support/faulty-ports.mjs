// Faults of a math_call: the function that each is in, the cause that must be named (none if no known
// one fits), and the faulty formula.
import { expect } from 'chai';
import { verify } from 'mathtable/verify';
import { FUNCS, MAX, MIN } from './api.mjs';

const { abs, floor, fround, imul, max, min, round } = Math;
const clamp = (value) => max(MIN, min(MAX, value)) | 0;
const refuse = () => {
  throw refuse;
};
const dividing = (divide) => (x1, y1, x2, y2) => (x1 === x2 ? refuse() : divide(y2 - y1, x2 - x1));
const slope = dividing((rise, run) => (rise / run) | 0);
const RIGHT = [(a, b) => (a + b) | 0, (a, b) => (a - b) | 0, imul, slope];

const ARITHMETIC = [
  ['ADD', 'saturates instead of wrapping', (a, b) => clamp(a + b)],
  ['ADD', 'does not narrow the result to 32 bits', (a, b) => a + b],
  ['ADD', 'computes in float32', (a, b) => fround(fround(a) + fround(b)) | 0],
  ['ADD', 'returns the result as unsigned', (a, b) => (a + b) >>> 0],
  [
    'ADD',
    'fails on overflow instead of wrapping',
    (a, b) => (a + b === ((a + b) | 0) ? a + b : refuse()),
  ],
  ['ADD', undefined, (a, b) => (a + b === MAX ? MIN : (a + b) | 0)],
  ['ADD', undefined, (a, b) => (a === -b && a > 70000 && a & (a + 1) && a % 2 ? 1 : (a + b) | 0)],
  ['ADD', undefined, (a, b) => (a + b === -1 ? refuse() : (a + b) | 0)],
  ['SUB', 'takes the operands in another order', (a, b) => (b - a) | 0],
  ['SUB', 'keeps only 16 bits of the operands', (a, b) => ((a << 16) >> 16) - ((b << 16) >> 16)],
  ['SUB', 'computes ADD instead', (a, b) => (a + b) | 0],
  ['SUB', undefined, (a, b) => (a + clamp(-b)) | 0],
  ['SUB', undefined, (a, b) => (a - b === 1 && a > 3e6 && a < 4e6 ? 0 : (a - b) | 0)],
  ['SUB', undefined, (a, b) => (a === 777 ? 0 : (a - b) | 0)],
  ['MULT', 'multiplies in doubles', (a, b) => (a * b) | 0],
  ['MULT', 'returns -0, which is no int32', (a, b) => (a * b === 0 ? a * b : imul(a, b))],
  ['MULT', 'keeps only 16 bits of the result', (a, b) => (imul(a, b) << 16) >> 16],
  ['MULT', undefined, (a, b) => (a === MIN && b === -1 ? MAX : imul(a, b))],
  ['MULT', undefined, (a, b) => (a === 2 ** 20 && b === -(2 ** 11) ? 0 : imul(a, b))],
  [
    'MULT',
    undefined,
    (a, b) => (imul(a, b) === 1 && abs(a) % 10 === 3 && b % 7 === 0 ? 0 : imul(a, b)),
  ],
  ['MULT', undefined, (a, b) => (a === b && abs(a) > 5e4 && abs(a) < 6e4 ? 0 : imul(a, b))],
  ['SLOPE', 'rounds down instead of toward zero', dividing((rise, run) => floor(rise / run) | 0)],
  [
    'SLOPE',
    'rounds to nearest instead of toward zero',
    dividing((rise, run) => round(rise / run) | 0),
  ],
  [
    'SLOPE',
    'subtracts in 32 bits before dividing',
    dividing((rise, run) => ((rise | 0) / (run | 0)) | 0),
  ],
  [
    'SLOPE',
    'subtracts in 32 bits before dividing',
    dividing((rise, run) => (rise / (run | 0)) | 0),
  ],
  [
    'SLOPE',
    'multiplies by the reciprocal of the run',
    dividing((rise, run) => (rise * (1 / run)) | 0),
  ],
  ['SLOPE', 'computes in float32', dividing((rise, run) => fround(rise / run) | 0)],
  ['SLOPE', 'saturates instead of wrapping', dividing((rise, run) => clamp(rise / run))],
  [
    'SLOPE',
    'does not truncate the quotient',
    dividing((rise, run) => (rise % run ? rise / run : (rise / run) | 0)),
  ],
  ['SLOPE', 'takes the operands in another order', (x1, x2, y1, y2) => slope(x1, y1, x2, y2)],
  ['SLOPE', 'takes the operands in another order', (y1, x1, y2, x2) => slope(x1, y1, x2, y2)],
  ['SLOPE', 'does not refuse a vertical line', (x1, y1, x2, y2) => ((y2 - y1) / (x2 - x1)) | 0],
  ['SLOPE', undefined, (x1, y1, x2, y2) => (x1 === x2 && y1 === y2 ? 0 : slope(x1, y1, x2, y2))],
  ['SLOPE', undefined, dividing((rise, run) => (run === -7 ? floor(rise / run) : rise / run) | 0)],
  [
    'SLOPE',
    undefined,
    dividing((rise, run) => (run > MAX && rise % run === 0 && rise < 0 ? 0 : (rise / run) | 0)),
  ],
  ['SLOPE', undefined, dividing((rise, run) => (rise / run + (run > 1e9 ? 1e-9 : 0)) | 0)],
  [
    'SLOPE',
    undefined,
    (x1, y1, x2, y2) => (x1 === y2 && x1 > 1e5 && x1 < 1e6 ? 0 : slope(x1, y1, x2, y2)),
  ],
  [
    'SLOPE',
    undefined,
    (x1, y1, x2, y2) => (fround(x1) === fround(x2) ? refuse() : slope(x1, y1, x2, y2)),
  ],
];

/** A port that reads the id with `idOf`, and lets argc pass if `argcOk`. */
function port(formulas, idOf = (id) => id, argcOk = (id, argc) => argc === (id === 3 ? 4 : 2)) {
  return (given, { argc, arg2, arg4 }) => {
    const id = idOf(given);
    return id >= 0 && id < formulas.length && argcOk(id, argc)
      ? formulas[id](...(arg2 ?? arg4))
      : refuse();
  };
}

const DISPATCH = [
  [
    'returns nothing instead of throwing',
    (id, arg) => (id === 4 ? undefined : port(RIGHT)(id, arg)),
  ],
  ['accepts MAX_FUNC_ID', port([...RIGHT, () => 0])],
  ['cuts the id to 8 bits', port(RIGHT, (id) => id & 0xff)],
  ['cuts the id to 16 bits', port(RIGHT, (id) => (id << 16) >> 16)],
  ['counts a negative id from the end of the table', port(RIGHT, (id) => (id < 0 ? id + 4 : id))],
  ['does not refuse a wrong argc', port(RIGHT, undefined, (id, argc) => id !== 3 || argc === 4)],
];

const BY_FUNC = FUNCS.map((func) => ARITHMETIC.filter(([own]) => own === func));

/** Each port has a fault in each function that has faults left, so that a few runs cover them all. */
const COMBINED = Array.from(
  { length: Math.max(...BY_FUNC.map(({ length }) => length)) },
  (_, i) => {
    const faults = BY_FUNC.flatMap((own) => own.slice(i, i + 1));
    const formulas = RIGHT.map(
      (right, id) => faults.find(([func]) => func === FUNCS[id])?.[2] ?? right,
    );
    return { faults, mathCall: port(formulas) };
  },
);

export const FAULTY_PORTS = [
  ...COMBINED.map(({ faults, mathCall }) => ({
    name: faults.map(([func, cause]) => `${func}: ${cause ?? 'no known cause'}`).join('; '),
    causes: faults.map(([func, cause]) => [func, cause]),
    func: faults.map(([func]) => func),
    mathCall,
  })),
  ...DISPATCH.map(([cause, mathCall]) => ({ name: cause, causes: [[undefined, cause]], mathCall })),
];

export async function expectToFind({ func, causes, mathCall }, seed) {
  const { ok, failures } = await verify(mathCall, { seed, func, sweep: 2 ** 14 });
  expect(ok, `seed ${seed}`).to.equal(false);
  for (const [name, cause] of causes) {
    const own = failures.filter((failure) => !name || failure.func === name);
    expect([...new Set(own.map((failure) => failure.cause))], name).to.eql([cause]);
  }
  for (const failure of failures) {
    const replayed = await verify(mathCall, { case: failure.case });
    expect(replayed).to.include({ ok: false, cases: 1 });
    expect(replayed.failures[0].actual).to.equal(failure.actual);
  }
}
