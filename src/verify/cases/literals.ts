// Cases made from the constants in a side's text.
import type { Case } from '../functions/call';
import { hasArrays } from '../functions/func';
import type { Func } from '../functions/func';
import { RELATIONS } from '../values/domain';
import type { Value } from '../values/value';
import { Random } from '../values/random';
import { constantsIn } from './constants-in-text';
import { integerCases, MOST_CONSTANTS, unusualIntegers } from './integer-roles';
import { ownTexts } from './own-text';
import type { SuggestedCases, SearchGoal } from './search';
import { casesOf } from './typed';

export interface SourceText {
  /** What the report calls it. */
  readonly name: string;
  readonly text: string;
  /** What the text calls a function, if it has one of its own. */
  readonly nameOf?: ((func: Func) => string) | undefined;
}

const BUDGET = 100_000;

/** Functions share the budget, but each gets at least this part of it. */
const LEAST_SHARE = 1 / 50;

/** With so few functions, each can afford the constants of the whole text, after its own. */
const FEW_FUNCTIONS = 4;

const CASES_PER_CONSTANT = 1000;

/** For any types: some operands come from the constants, and the others are seeded. */
function* suggestedRows(func: Func, text: string, seed: number, most: number): Generator<Value[]> {
  const [constants, random] = [constantsIn(text), new Random(seed)];
  const domains = func.operands.map(({ domain }) => domain);
  const wanted = CASES_PER_CONSTANT * (constants.numbers.length + constants.strings.length);
  const count = Math.min(most, wanted);
  for (let i = 0; i < count && domains.length > 0; i++) {
    const chosen = i % domains.length;
    const args = domains.map((each, k) =>
      each.draw(random, k === chosen || random.oneIn(3) ? { constants } : undefined),
    );
    const other = random.between(0, 4 * domains.length);
    const domain = other === chosen ? undefined : domains[other];
    const partner = domain?.draw(random, {
      relation: random.pick(RELATIONS),
      other: args[chosen] as Value,
    });
    yield partner === undefined ? args : args.with(other, partner);
  }
}

function* first<T>(count: number, all: Iterable<T>): Generator<T> {
  for (const each of all) {
    if (count-- <= 0) return;
    yield each;
  }
}

export function casesFromConstants(
  { name, text, nameOf }: SourceText,
  goal: SearchGoal,
  budget = BUDGET,
): SuggestedCases {
  const { funcs, seed } = goal;
  const share = budget * Math.max(1 / funcs.length, LEAST_SHARE);
  function* byFunction(nameIn: (func: Func) => string): Generator<Case> {
    const textOf = ownTexts(text);
    for (const func of funcs) {
      const own = textOf(nameIn(func));
      const isAll = own === undefined || own.length + 100 > text.length;
      for (const part of isAll ? [text] : funcs.length <= FEW_FUNCTIONS ? [own, text] : [own]) {
        const isFewNumbers = !hasArrays(func) && func.operands.length <= 4;
        if (isFewNumbers) yield* first(4 * share, integerCases(part, { funcs: [func] }, share));
        const rows = suggestedRows(func, part, seed, share / 4);
        yield* casesOf(func, rows, 'made from the constants in the source');
      }
    }
  }
  const part = unusualIntegers(text).length > MOST_CONSTANTS ? `first ${MOST_CONSTANTS} ` : '';
  return {
    cases: nameOf ? byFunction(nameOf) : integerCases(text, goal, budget),
    note: `searched with the ${part}${nameOf ? 'constants' : 'integers'} in the text of ${name}`,
  };
}
