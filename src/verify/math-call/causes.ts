// The causes that only a math_call can have: a call that it should have refused, or one of the known
// ways to get the header's four functions wrong.
import type { OverflowMode } from '../../core/types';
import type { AnsweredCase, Difference } from '../compare/difference';
import { CandidateCauses } from '../diagnose/causes';
import type { CauseRule, Evidence } from '../diagnose/causes';
import { FAULT_RULES, isBecause, says } from '../diagnose/fault-rules';
import { OTHER_SIGN, VALUE_RULES } from '../diagnose/value-rules';
import type { Situation } from '../functions/call';
import { correctModel, idModels } from './models';
import type { Model } from './models';
import { UNWRITTEN } from './catalogue';
import type { MathCallCatalogue } from './catalogue';
import type { Outcome } from '../implementations/outcomes';
import { INT_MIN } from '../values/corners';
import * as invalid from './situations';

/** On a few calls an original may look like the reference, and be nothing like it. */
const ANSWERS_TO_KNOW_AN_ORIGINAL = 100;

const isRefused = ({ expected }: AnsweredCase): boolean => typeof expected === 'object';

/** Whether the port went ahead with the call: it gave a result, or died of trying to. */
const goesAhead = (difference: Difference): boolean =>
  typeof difference.outcome === 'number' ||
  difference.symptom === 'sanitizer report' ||
  isBecause(difference, 'bad address', 'arithmetic trap') ||
  says(difference, /panic: runtime error|out of (bounds|range)|by zero|^(-?Infinity|NaN)$/);

const accepts = (text: string, ...situations: Situation[]): CauseRule => ({
  text,
  explains: (each) => situations.includes(each.situation) && isRefused(each) && goesAhead(each),
});

/** For a check that the port lacks. If it refused any such call, it has the check after all. */
const lacksCheck = (text: string, ...situations: Situation[]): CauseRule => ({
  ...accepts(text, ...situations),
  stands: ({ own }) => !own.passed.some(isRefused),
});

const hasExtraCheck = (text: string, ...situations: Situation[]): CauseRule => ({
  text: `refuses ${text}, which the original accepts`,
  explains: (each) => situations.includes(each.situation) && each.symptom === 'wrongly refused',
});

function trapsOnMinByMinusOne(difference: Difference): boolean {
  const [x1 = 0, y1 = 0, x2 = 0, y2 = 0] = difference.args.map(Number);
  const traps =
    isBecause(difference, 'arithmetic trap') || says(difference, /Sanitizer: FPE|Floating point/);
  return traps && ((y2 - y1) | 0) === INT_MIN && ((x2 - x1) | 0) === -1;
}

const RULES: readonly CauseRule[] = [
  { text: 'divides INT_MIN by -1, which traps', explains: trapsOnMinByMinusOne },
  ...FAULT_RULES,
  {
    text: 'returns nothing instead of throwing',
    explains: (each) => isRefused(each) && says(each, /^(undefined|null|None)$/),
  },
  {
    text: 'writes *res and returns 1, but 0 must mean success',
    explains: ({ symptom, outcome }) =>
      symptom === 'wrongly refused' &&
      typeof outcome === 'object' &&
      outcome.kind === 'refusal' &&
      outcome.status === 1 &&
      outcome.wroteResult === true,
  },
  { text: 'writes *res on failure', explains: ({ symptom }) => symptom === 'wrote on failure' },
  { text: 'reports success without writing *res', explains: (each) => each.outcome === UNWRITTEN },
  accepts('accepts MAX_FUNC_ID', invalid.ID_AT_END),
  lacksCheck('accepts negative ids', invalid.NEGATIVE_ID),
  lacksCheck('accepts ids past the table', invalid.LARGE_ID),
  lacksCheck('does not refuse a wrong argc', invalid.WRONG_ARGC, invalid.ODD_ARGC),
  accepts('does not refuse null pointers', invalid.NULL_POINTER),
  lacksCheck('does not refuse a vertical line', invalid.VERTICAL),
  lacksCheck('does not refuse a zero divisor', invalid.ZERO_DIVISOR),
  hasExtraCheck('a wrong argc', invalid.WRONG_ARGC, invalid.ODD_ARGC),
  hasExtraCheck('an unknown id', invalid.ID_AT_END, invalid.NEGATIVE_ID, invalid.LARGE_ID),
];

/** For a function that has no models. `OTHER_SIGN` would suggest `--same-bits`, which a math_call refuses. */
const ALL_RULES = [...RULES, ...VALUE_RULES.filter(({ text }) => text !== OTHER_SIGN)];

function predicts({ predict }: Model, { func, args }: AnsweredCase, outcome: Outcome): boolean {
  const predicted = predict({ func, args: args as number[] });
  if (typeof outcome !== 'object') return predicted === outcome;
  if (outcome.kind === 'refusal') return predicted === undefined;
  return outcome.kind === 'misfit' && Object.is(predicted, Number(outcome.detail));
}

/** The models that also predict the cases that passed, if they agree on the cause. The correct model wins if it fits. */
function fitting(models: readonly Model[], passed: readonly AnsweredCase[]): Model[] {
  const fit = models.filter((model) =>
    passed.every((each) => predicts(model, each, each.expected)),
  );
  if (fit[0]?.bug === undefined) return fit.slice(0, 1);
  return fit.every(({ bug }) => bug === fit[0]?.bug) ? fit : [];
}

/** A model's bug is worded against the reference, so it is reworded if the original has one too. */
function contrast({ bug: ports }: Model, { bug: originals }: Model): string | undefined {
  if (ports === originals) return undefined;
  if (originals === undefined) return ports;
  if (ports === undefined) return `the original ${originals}, and this does not`;
  const deed = (bug: string): string => bug.replace(/ instead of .*/, '');
  return `${deed(ports)}, but the original ${deed(originals)}`;
}

function modelsFor(first: Difference, catalogue: MathCallCatalogue, mode: OverflowMode): Model[] {
  const { func, situation, symptom } = first;
  // A malformed call, or one that was rightly refused, says nothing of the arithmetic.
  if (
    symptom === 'wrong status' ||
    symptom === 'wrote on failure' ||
    situation === invalid.NULL_POINTER
  )
    return [];
  if (!catalogue.find(func)) return idModels(mode);
  return situation.isWellFormed ? (catalogue.known.get(func)?.models(mode) ?? []) : [];
}

/** Looks for a model that gives the port's answers, and for one that gives the oracle's. */
export class MathCallCauses extends CandidateCauses {
  private ports: readonly Model[];
  private oracles: readonly Model[];

  constructor(
    first: Difference,
    catalogue: MathCallCatalogue,
    mode: OverflowMode,
    private readonly hasOriginal: boolean,
  ) {
    super(catalogue.find(first.func) && !catalogue.known.get(first.func) ? ALL_RULES : RULES);
    const buggy = modelsFor(first, catalogue, mode);
    this.ports = hasOriginal && buggy.length > 0 ? [correctModel(mode), ...buggy] : buggy;
    this.oracles = hasOriginal ? this.ports : [correctModel(mode)];
  }

  override eliminate(difference: Difference): void {
    super.eliminate(difference);
    if (this.ports.length === 0) return;
    this.ports = this.ports.filter((model) => predicts(model, difference, difference.outcome));
    this.oracles = this.oracles.filter((model) => predicts(model, difference, difference.expected));
  }

  override best(evidence: Evidence, siblings: readonly CandidateCauses[]): CauseRule | undefined {
    const passed = [...evidence.own.passed, ...evidence.ordinary.passed];
    const ports = fitting(this.ports, passed);
    const oracles = fitting(this.oracles, passed);
    const text = ports[0] && oracles[0] && contrast(ports[0], oracles[0]);
    if (!text || (this.hasOriginal && evidence.count + passed.length < ANSWERS_TO_KNOW_AN_ORIGINAL))
      return super.best(evidence, siblings);
    const explains = (each: Difference): boolean =>
      ports.some((model) => predicts(model, each, each.outcome)) &&
      oracles.some((model) => predicts(model, each, each.expected));
    return { text, explains };
  }
}
