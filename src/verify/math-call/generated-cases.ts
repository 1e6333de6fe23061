// Seeded cases, each built to meet one way in which integer code goes wrong. Uniform operands would
// almost never be equal, divide exactly or land on a limit.
import { MathFunc } from '../../core/functions';
import type { Case } from '../functions/call';
import { related, target } from '../values/int32';
import { Random } from '../values/random';
import { INT_MAX, INT_MIN, inverse } from '../values/corners';

const { ADD, SUB, MULT, SLOPE } = MathFunc;
const PAIR_FUNCS = [ADD, SUB, MULT];
const WIDEST = 0xffffffff; // of a difference between two int32s

type Recipe = (random: Random) => Case;

function pair(func: number, a: number, b: number, why: string): Case {
  return { func, args: [a | 0, b | 0], why };
}

function eitherWay(random: Random, a: number, b: number, why: string): Case {
  return random.sign() < 0 ? pair(MULT, a, b, why) : pair(MULT, b, a, why);
}

/** A coordinate that is still an int32 once `distance` is added to it. */
function place(random: Random, distance: number, atOrigin: boolean): number {
  const least = Math.max(INT_MIN, INT_MIN - distance);
  const most = Math.min(INT_MAX, INT_MAX - distance);
  const wish = atOrigin ? 0 : random.pick([random.operand(), random.operand(), least, most]);
  if (wish >= least && wish <= most) return wish;
  return random.pick([least, most, random.between(least, most)]);
}

function line(random: Random, wantedRise: number, run: number, why: string): Case {
  const rise = Math.max(-WIDEST, Math.min(WIDEST, wantedRise));
  const atOrigin = random.between(0, 3) === 0;
  const x1 = place(random, run, atOrigin);
  const y1 = place(random, rise, atOrigin);
  return { func: SLOPE, args: [x1 | 0, y1 | 0, (x1 + run) | 0, (y1 + rise) | 0], why };
}

function multiple(random: Random, run: number): number {
  const most = Math.floor(WIDEST / Math.abs(run));
  return run * (random.sized(32) % (most + 1));
}

function wide(random: Random): number {
  return (
    random.sign() * random.pick([random.between(INT_MAX, WIDEST), INT_MAX + 1 + random.nudge()])
  );
}

const independent: Recipe = (random) =>
  pair(random.pick(PAIR_FUNCS), random.operand(), random.operand(), 'independent magnitudes');

const relatedPair: Recipe = (random) => {
  const a = random.operand();
  return pair(random.pick(PAIR_FUNCS), a, related(random, a), 'related operands');
};

const solvedSum: Recipe = (random) => {
  const why = 'a result on or next to a limit';
  const a = random.operand();
  const result = target(random);
  return random.sign() < 0 ? pair(ADD, a, result - a, why) : pair(SUB, a, a - result, why);
};

const solvedProduct: Recipe = (random) => {
  const a = random.sized();
  const result = random.pick([
    target(random),
    target(random),
    0x100000000,
    Number.MAX_SAFE_INTEGER,
  ]);
  return eitherWay(random, a, Math.trunc(result / a) + random.nudge(), 'a product next to a limit');
};

const wrappedProduct: Recipe = (random) => {
  const odd = random.operand() | 1;
  const b = Math.imul(inverse(odd), target(random));
  return eitherWay(random, odd, b, 'a product that wraps onto a limit');
};

const anyPoints: Recipe = (random) => ({
  func: SLOPE,
  args: [random.operand(), random.operand(), random.operand(), random.operand()],
  why: 'independent magnitudes',
});

const relatedPoints: Recipe = (random) => {
  const args = [random.operand(), random.operand(), random.operand(), random.operand()];
  const value = random.pick(args);
  for (let n = random.between(1, 3); n > 0; n--)
    args[random.between(0, 3)] = related(random, value);
  return { func: SLOPE, args, why: 'related coordinates' };
};

const anyLine: Recipe = (random) =>
  line(random, random.operand(), random.operand(), 'a rise and a run of any magnitude');

const exactMultiple: Recipe = (random) => {
  const run = random.sized(32);
  return line(random, multiple(random, run), run, 'a rise that is a multiple of the run');
};

const nearMultiple: Recipe = (random) => {
  const run = random.sized(32);
  const off = random.pick([1, 1, Math.trunc(run / 2)]) * random.sign();
  return line(random, multiple(random, run) + off, run, 'a rise one or a half off a multiple');
};

const tinyQuotient: Recipe = (random) => {
  const run = random.sized(32);
  return line(random, run * random.between(-2, 2) + random.nudge(), run, 'a quotient next to zero');
};

const hugeQuotient: Recipe = (random) => {
  const run = random.sized(2);
  const rise = random.pick([target(random) * run + random.nudge(), wide(random)]);
  return line(random, rise, run, 'a quotient next to a limit');
};

const wideDifference: Recipe = (random) => {
  const why = 'a difference beyond 32 bits';
  return random.sign() < 0
    ? line(random, wide(random), random.sized(32), why)
    : line(random, random.pick([wide(random), random.sized(32)]), wide(random), why);
};

const alongAnAxis: Recipe = (random) =>
  random.sign() < 0
    ? line(random, 0, random.sized(32), 'a horizontal line')
    : line(random, random.sized(32) * random.nudge(), 0, 'a vertical line');

const wrongCall: Recipe = (random) => {
  const func = random.sign() < 0 ? random.between(ADD, SLOPE) : random.operand();
  const count = func === SLOPE || (!PAIR_FUNCS.includes(func) && random.sign() < 0) ? 2 : 4;
  const args = Array.from({ length: count }, () => random.operand());
  return { func, args, why: 'a wrong id or argc' };
};

/** Taken in turn, so a recipe that is listed twice runs twice as often. */
const RECIPES: readonly Recipe[] = [
  ...[independent, relatedPair, solvedSum, solvedProduct, wrappedProduct],
  ...[anyPoints, relatedPoints, anyLine, exactMultiple, nearMultiple],
  ...[independent, relatedPair, solvedSum, independent, nearMultiple],
  ...[tinyQuotient, hugeQuotient, wideDifference, alongAnAxis],
];
const WRONG_CALL_EVERY = 100;

export function* generatedCases(count: number, seed: number): Generator<Case> {
  const random = new Random(seed);
  for (let i = 1; i <= count; i++) {
    const recipe = i % WRONG_CALL_EVERY === 0 ? wrongCall : (RECIPES[i % RECIPES.length] as Recipe);
    yield recipe(random);
  }
}
