// Why agreement on one function's calls may show too little for a pass.
import { counted } from '../../core/listed';
import { guessedLengths, lengthTexts, writesArrays } from '../../core/signature';
import type { Comparison } from '../compare/comparison';
import { countOf } from '../compare/undefined';
import { hasArrays } from '../functions/func';
import type { Func } from '../functions/func';
import { lengthOf } from '../values/value';
import type { VerifyFunction } from './types';

/** Fewer compared calls than this show too little, if there are this many undefined ones for each. */
const LEAST_COMPARED = 100;
const MOST_UNDEFINED_FOR_EACH = 99;

export const realInput = (func: Func): string =>
  hasArrays(func) ? 'real input with --samples or --calls' : 'calls of your own with --calls';

/** A wrong length leaves only calls that show little: with the shortest arrays, or all with one result. */
function lengthDoubt({ scoreboard }: Comparison, func: Func): string | undefined {
  const { name, signature, operands } = func;
  const { passed, answers, calls, skippedRefusals } = scoreboard.scoreOf(func);
  const results = calls + skippedRefusals; // a refusal is an answer too
  const groups = scoreboard.undefined.of(func);
  const lengths = lengthTexts(signature);
  if (lengths.length === 0 || groups.length === 0) return undefined;
  const advice = `Check its lengths (${lengths.join(', ')}), and give others with --size, or write a wrapper`;

  const overruns = countOf(groups.filter(({ fault }) => fault.reason === 'overrun'));
  if (overruns > results && guessedLengths(signature).length > 0)
    return `most calls of ${name} go past an array whose length was guessed. ${advice}`;
  const empty = operands.find((_, k) => passed.every(({ args }) => lengthOf(args[k] ?? 0) === 0));
  if (empty && passed.length > 0)
    return `${name} has results only where ${empty.name} is empty, and is undefined elsewhere. ${advice}`;
  if (answers.only !== undefined && !writesArrays(signature) && countOf(groups) > results)
    return `most calls of ${name} are undefined, and every other case has the result ${answers.only}. ${advice}`;
  return undefined;
}

/** For a function that got only some of its inputs. */
export function inputDoubt(
  comparison: Comparison,
  func: Func,
  summary: VerifyFunction,
): string | undefined {
  const { name, ok, written = [] } = func;
  const { calls, results, answers, skippedRefusals } = comparison.scoreboard.scoreOf(func);
  const { coverage, undefined: unanswered } = summary;
  const advice = `Give ${realInput(func)}`;
  const ofLengths = lengthDoubt(comparison, func);
  if (ofLengths || (calls === 0 && unanswered > 0)) return ofLengths; // the verdict says where it is undefined
  if (ok && results === 0)
    return `the original accepted no call of ${name}, with --ok ${ok.text}. ${advice}`;
  if (calls < LEAST_COMPARED && unanswered > MOST_UNDEFINED_FOR_EACH * (calls + skippedRefusals))
    return `only ${counted(calls)} calls of ${name} were compared, and over 99% were undefined. ${advice}, or keep the others out with --range`;
  if (written.length > 0 && ![...answers.firsts.keys()].some((result = 0) => result > 0))
    return `no result of ${name} was above 0, so with --written none of its output was compared. If the result is a status, leave that flag out`;
  if (!answers.areAlike || !comparison.meter || (coverage && coverage.ran === coverage.lines))
    return undefined;
  return `every compared call of ${name} had the same outcome, and ${coverage ? 'some of its lines never ran' : 'its coverage was not measured'}. ${advice}`;
}

export function coverageDoubt(
  { name, coverage }: VerifyFunction,
  least: number | undefined,
): string | [] {
  if (least === undefined || (coverage && 100 * coverage.ran >= least * coverage.lines)) return [];
  return coverage
    ? `only ${coverage.ran} of the ${coverage.lines} lines of ${name} ran, which is below --min-coverage ${least}`
    : `--min-coverage was given, but the coverage of ${name} could not be measured`;
}
