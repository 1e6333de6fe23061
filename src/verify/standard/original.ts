// The user's own implementation, as the source of right answers.
import type { Candidate, Context } from '../candidates/candidate';
import { Compiler } from '../candidates/compiled/compiler';
import { functionNames } from '../candidates/compiled/header';
import { kindOfFiles, openFiles } from '../candidates/files';
import { isBreakdown } from '../candidates/outcome';
import type { Fault, Outcome } from '../candidates/outcome';
import type { Case, Question } from '../cases/case';
import { Catalogue } from '../cases/catalogue';
import { discover } from './discover';
import { question, referenceStandard } from './standard';
import type { Standard } from './standard';

/** Each of these costs new processes, unlike a crash that its host outlives. */
const MOST_BREAKDOWNS = 300;
const MOST_HANGS = 3;

const READS_PAST_ARGC: Fault = { kind: 'undefined', detail: 'uses operands that it was not given' };

/** In C the rest of the union is unset. A result that changes with it is an accident. */
function withOtherLeftovers(each: Case): Case[] {
  const leftovers =
    each.args.length === 2
      ? [
          [7, 1_000_003],
          [-3, 99_999_999],
        ]
      : [];
  return leftovers.map((rest) => ({ ...each, args: [...each.args, ...rest], misuse: 'argc=2' }));
}

/** Answers every case, starting the original again whenever it breaks down. */
function persistent(original: Candidate): (cases: readonly Case[]) => Promise<Outcome[]> {
  let [breakdowns, hangs] = [0, 0];
  return async (cases) => {
    let outcomes: Outcome[] = [];
    while (outcomes.length < cases.length) {
      outcomes = outcomes.concat(await original.run(cases.slice(outcomes.length), 'bulk'));
      const last = outcomes.at(-1);
      if (typeof last !== 'object' || last.kind === 'refusal' || !isBreakdown(last.kind)) continue;
      if (last.kind === 'timeout' ? ++hangs <= MOST_HANGS : ++breakdowns <= MOST_BREAKDOWNS)
        continue;
      const { func, args } = cases[outcomes.length - 1] as Case;
      throw new Error(
        `the original, ${original.name}, breaks down too often to be asked every case, as on ` +
          `"${[func, ...args].join(' ')}": ${last.detail}\nLeave such cases out with --func or --skip.`,
      );
    }
    return outcomes;
  };
}

async function originalStandard(paths: readonly string[], context: Context): Promise<Standard> {
  const kind = kindOfFiles(paths);
  if (kind === 'table') {
    throw new Error(`--against takes an implementation, but ${paths.join(' ')} is a table`);
  }
  const hasHeader = kind === 'compiled' || context.include.length > 0;
  const [original, names] = await Promise.all([
    openFiles(paths, context, 'original'),
    hasHeader
      ? functionNames(new Compiler(context.workspace, context), paths)
      : new Map<number, string>(),
  ]);
  const ask = persistent(original);
  const catalogue = new Catalogue(await discover(ask, names));
  return {
    catalogue,
    original,
    pose: async (cases, _mode, unanswered) => {
      const outcomes = await ask(cases);
      const questions: Question[] = [];
      for (const [i, each] of cases.entries()) {
        const kind = catalogue.kindOf(each);
        let answer = outcomes[i] as Outcome;
        if (original.takesMisuse && kind.topic === 'argc' && typeof answer === 'number') {
          if ((await ask(withOtherLeftovers(each))).some((again) => again !== answer))
            answer = READS_PAST_ARGC;
        }
        if (typeof answer === 'number' || answer.kind === 'refusal')
          questions.push(question(each, kind, answer));
        else unanswered?.add(each, kind, answer);
      }
      return questions;
    },
  };
}

export async function openStandard(
  against: readonly string[],
  context: Context,
): Promise<Standard> {
  return against.length === 0 ? referenceStandard() : originalStandard(against, context);
}
