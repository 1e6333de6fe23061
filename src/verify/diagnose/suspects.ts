// Names a cause only where the evidence fits it: it must explain every difference of the group, and
// must not predict a difference where the port passed.
import type { Question } from '../compare/answer-key';
import type { Difference, Rules } from '../compare/judge';
import { isWellFormed } from '../functions/call';
import { faithfulModel, idModels } from '../functions/faults';
import type { Model } from '../functions/faults';
import type { Func } from '../functions/func';
import type { Outcome } from '../implementations/outcomes';
import type { Evidence, Sign } from './evidence';
import { FLOAT_SIGNS } from './float-signs';
import { NUMBER_SIGNS } from './number-signs';
import { SEQUENCE_SIGNS } from './sequence-signs';
import { SIGNS } from './signs';

/** On a few calls an original may look like the reference, and be nothing like it. */
const ANSWERS_TO_KNOW_AN_ORIGINAL = 100;

export interface Verdict {
  readonly cause: string;
  /** Whether it says that all else is right. */
  readonly isWhole?: boolean | undefined;
  /** Whether the cause also explains a difference that was not weighed. */
  readonly explains: (difference: Difference) => boolean;
}

function predicts({ predict }: Model, question: Question, outcome: Outcome): boolean {
  const predicted = predict({ func: question.func, args: question.args as number[] });
  if (typeof outcome !== 'object') return predicted === outcome;
  if (outcome.kind === 'refusal') return predicted === undefined;
  return outcome.kind === 'misfit' && Object.is(predicted, Number(outcome.detail));
}

/** The first of them, if there are any and they all have one cause. */
function agreed(models: readonly Model[]): Model | undefined {
  return models.every(({ cause }) => cause === models[0]?.cause) ? models[0] : undefined;
}

/** Each model's cause is told against the reference, which is the model that has none. */
function contrast(port: Model | undefined, original: Model | undefined): string | undefined {
  if (!port || !original || port.cause === original.cause) return undefined;
  if (original.cause === undefined) return port.cause;
  if (port.cause === undefined) return `the original ${original.cause}, and this does not`;
  const deed = (cause: string): string => cause.replace(/ instead of .*/, '');
  return `${deed(port.cause)}, but the original ${deed(original.cause)}`;
}

function modelsFor(
  { situation, symptom }: Difference,
  func: Func | undefined,
  { mode }: Rules,
): Model[] {
  // A malformed call, or one that was rightly refused, says nothing of the arithmetic.
  if (symptom === 'wrong status' || symptom === 'wrote on failure' || situation === 'null')
    return [];
  if (!func) return idModels(mode);
  return isWellFormed(situation) ? (func.known?.models(mode) ?? []) : [];
}

/** The causes that could still lie behind one group of differences. */
export class Suspects {
  /** The models that fit the port, and those that fit the original, if there is one. */
  private models: readonly Model[];
  private originals: readonly Model[] | undefined;
  private signs: readonly Sign[];

  constructor(
    first: Difference,
    private readonly func: Func | undefined,
    private readonly rules: Rules,
  ) {
    const models = modelsFor(first, func, rules);
    this.models =
      !rules.isReference && models.length > 0 ? [faithfulModel(rules.mode), ...models] : models;
    this.originals = rules.isReference ? undefined : this.models;
    // The models of a known function say more than its numbers could.
    const signs =
      func && !func.known ? [...SIGNS, ...FLOAT_SIGNS, ...SEQUENCE_SIGNS, ...NUMBER_SIGNS] : SIGNS;
    this.signs = signs.filter(({ situations }) => situations?.includes(first.situation) ?? true);
  }

  /** Drops whatever does not explain this difference. */
  weigh(difference: Difference): void {
    if (this.signs.length > 0)
      this.signs = this.signs.filter(({ shows }) => shows(difference, this.func));
    if (this.models.length === 0) return;
    this.models = this.models.filter((model) => predicts(model, difference, difference.outcome));
    this.originals &&= this.originals.filter((model) =>
      predicts(model, difference, difference.expected),
    );
  }

  /** `siblings` are those of all the groups of the same function. */
  verdict(evidence: Evidence, siblings: readonly Suspects[]): Verdict | undefined {
    const samples = [...evidence.own.passed, ...evidence.ordinary.passed];
    const fitting = (all: readonly Model[]): Model[] => {
      const fit = all.filter((model) =>
        samples.every((each) => predicts(model, each, each.expected)),
      );
      return fit[0]?.cause === undefined ? fit.slice(0, 1) : fit; // what is faithful needs no other story
    };
    const [models, originals] = [fitting(this.models), this.originals && fitting(this.originals)];
    const cause = contrast(
      agreed(models),
      originals ? agreed(originals) : faithfulModel(this.rules.mode),
    );
    if (cause && (!originals || evidence.count + samples.length >= ANSWERS_TO_KNOW_AN_ORIGINAL)) {
      const explains = (each: Difference): boolean =>
        models.some((model) => predicts(model, each, each.outcome)) &&
        (originals?.some((model) => predicts(model, each, each.expected)) ?? true);
      return { cause, explains };
    }
    const sign = this.signs
      .filter((each) => !each.isWhole || siblings.every(({ signs }) => signs.includes(each)))
      .find(({ stands }) => stands?.(evidence) ?? true);
    return (
      sign && {
        cause: sign.cause,
        isWhole: sign.isWhole,
        explains: (each) => sign.shows(each, this.func),
      }
    );
  }
}
