// Names a cause only where the evidence fits it: it must explain every failure of the group, and must
// not predict a failure where the candidate passed.
import type { OverflowMode } from '../../core/types';
import type { Outcome, Symptom } from '../candidates/outcome';
import type { Kind, Question } from '../cases/case';
import type { Standard } from '../standard/standard';
import { faithfulModel, modelsFor } from './models';
import type { Model } from './models';
import { SIGNS } from './signs';
import type { Finding, Sign } from './signs';

/** On a few calls an original may look like the reference, and be nothing like it. */
const ANSWERS_TO_KNOW_AN_ORIGINAL = 100;

export interface Verdict {
  readonly cause: string;
  /** Whether the cause also explains a failure that was not weighed. */
  readonly explains: (finding: Finding) => boolean;
}

function predicts({ predict }: Model, each: Question, outcome: Outcome): boolean {
  const predicted = predict(each);
  if (typeof outcome === 'number') return predicted === outcome;
  if (outcome.kind === 'refusal') return predicted === undefined;
  return outcome.kind === 'not an int32' && Object.is(predicted, Number(outcome.detail));
}

function onlyCause(models: readonly Model[]): string | undefined {
  const [cause, ...others] = new Set(models.map((model) => model.cause));
  return others.length === 0 ? cause : undefined;
}

/** Each model's cause is told against the reference, and the faithful model's is empty. */
function contrast(port: string | undefined, original: string | undefined): string | undefined {
  if (port === undefined || original === undefined || port === original) return undefined;
  if (original === '') return port;
  if (port === '') return `the original ${original}, and this does not`;
  const deed = (cause: string): string => cause.replace(/ instead of .*/, '');
  return `${deed(port)}, but the original ${deed(original)}`;
}

/** The causes that could still lie behind one group of failures. */
export class Suspects {
  /** The models that fit the candidate, and those that fit the original. */
  private models: readonly Model[];
  private originals: readonly Model[] | undefined;
  private signs: readonly Sign[];
  private weighed = 0;

  constructor(
    { func, kind }: Question,
    symptom: Symptom,
    mode: OverflowMode,
    { catalogue, original }: Standard,
  ) {
    // A malformed call, or one that was rightly refused, says nothing of the arithmetic.
    const malformed = (['argc', 'odd argc', 'null'] as Kind['topic'][]).includes(kind.topic);
    const refusedRightly = symptom === 'wrong status' || symptom === 'wrote on failure';
    const isForeign = catalogue.find(func) && !catalogue.isOurs(func);
    const models = malformed || refusedRightly || isForeign ? [] : modelsFor(func, mode);
    this.models = original && models.length > 0 ? [faithfulModel(mode), ...models] : models;
    this.originals = original && this.models;
    this.signs = SIGNS.filter(({ topics }) => topics?.includes(kind.topic) ?? true);
  }

  /** Drops whatever does not explain this failure. */
  weigh(finding: Finding): void {
    this.weighed++;
    if (this.signs.length > 0) this.signs = this.signs.filter(({ shows }) => shows(finding));
    if (this.models.length === 0) return;
    const { case: each, outcome } = finding;
    this.models = this.models.filter((model) => predicts(model, each, outcome));
    this.originals &&= this.originals.filter((model) => predicts(model, each, each.expected));
  }

  /** Takes samples of the cases that passed: of the group's own kind, and ordinary ones. */
  verdict(passed: readonly Question[], passedOrdinary: readonly Question[]): Verdict | undefined {
    const samples = [...passed, ...passedOrdinary];
    const fitting = (all: readonly Model[]): Model[] => {
      const fit = all.filter((model) =>
        samples.every((each) => predicts(model, each, each.expected)),
      );
      return fit[0]?.cause === '' ? fit.slice(0, 1) : fit; // what is faithful here needs no other story
    };
    const [models, originals] = [fitting(this.models), this.originals && fitting(this.originals)];
    const cause = contrast(onlyCause(models), originals ? onlyCause(originals) : '');
    if (cause && (!originals || this.weighed + samples.length >= ANSWERS_TO_KNOW_AN_ORIGINAL)) {
      const explains = ({ case: each, outcome }: Finding): boolean =>
        models.some((model) => predicts(model, each, outcome)) &&
        (originals?.some((model) => predicts(model, each, each.expected)) ?? true);
      return { cause, explains };
    }
    const sign = this.signs.find(({ refutedBy }) => !refutedBy || !passed.some(refutedBy));
    return sign && { cause: sign.cause, explains: sign.shows };
  }
}
