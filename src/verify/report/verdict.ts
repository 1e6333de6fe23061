// What a run that found no difference must still have shown, before it may be called a pass.
import { listed } from '../../core/listed';
import type { VerifyReport } from './types';

/** No difference was found, but that does not show that the two sides agree. */
export class Inconclusive extends Error {
  constructor(
    message: string,
    readonly report: VerifyReport,
  ) {
    super(message);
  }
}

export interface Demands {
  /** False if only calls without a result were asked for. */
  readonly needsResults: boolean;
  /** The functions that must be compared, as `--all` or `--func` says. */
  readonly required: readonly string[];
  /** What the run itself has found against a pass. */
  readonly doubts: readonly string[];
  /** Hints on how to give undefined calls an answer. */
  readonly wrapHints: readonly string[];
}

/** Undefined for a pass. Calls that both sides refuse, and undefined ones, show nothing about the arithmetic. */
export function whyNoVerdict(
  report: VerifyReport,
  { needsResults, required, doubts, wrapHints }: Demands,
): string | undefined {
  const { candidate, functions, notCompared, cases, undefinedCases = [] } = report;
  if (doubts.length > 0) return `no verdict on ${candidate}: ${doubts.join('.\n')}.`;

  const lacking = notCompared.filter(
    ({ name }) => functions.length === 0 || required.includes(name),
  );
  if (lacking.length > 0) {
    const lines = lacking.map(({ name, reason }) => `${name} was not compared: ${reason}`);
    return `no verdict on ${candidate}, since ${listed(lines, ',\n')}`;
  }

  const because = (name?: string): string => {
    const own = undefinedCases.filter(({ func }) => name === undefined || String(func) === name);
    const [most] = own.toSorted((a, b) => b.count - a.count);
    return most
      ? `: the original's answer to ${most.case.slice(0, 200)} is undefined (${most.detail})${wrapHints.map((hint) => `\n${hint}`).join('')}`
      : '';
  };
  if (cases === 0)
    return `no cases are left to run on ${candidate}, so nothing was checked${because()}`;
  if (!needsResults) return undefined;

  const unanswered = functions.filter((each) => each.compared === 0 && each.undefined > 0);
  const answered = functions.filter(({ compared }) => compared > 0).map(({ name }) => name);
  if (unanswered.length > 0) {
    const lines = unanswered.map(({ name }) => `no result of ${name} was compared${because(name)}`);
    const rest = `\nNothing differs in ${listed(answered)}. Pick those with --func.`;
    return `no verdict on ${candidate}, since ${lines.join('\nand ')}${answered.length > 0 ? rest : ''}`;
  }
  if (answered.length > 0) return undefined;
  const names = functions.map(({ name }) => name).join(', ');
  const whose = report.against === undefined ? 'reference' : 'original';
  return `no verdict on ${candidate}, since no result was compared: the ${whose} refused every call of ${names}`;
}
