// The part of a report that shows which calls never had an answer.
import type { Candidate, Context } from '../candidates/candidate';
import { kindOfFiles, openFiles } from '../candidates/files';
import { isBreakdown } from '../candidates/outcome';
import type { Catalogue } from '../cases/catalogue';
import type { UndefinedGroup } from '../standard/undefined';
import type { VerifyUndefined } from './types';

const MOST_EXPLAINED = 30;

/** The original's own build only traps, for speed. Built as a candidate, it says what and where. */
export function explainer(
  against: readonly string[],
  context: Context,
): () => Promise<Candidate | undefined> {
  let opened: Promise<Candidate | undefined> | undefined;
  return () =>
    (opened ??=
      kindOfFiles(against) === 'compiled'
        ? openFiles(against, context, 'candidate').catch(() => undefined)
        : Promise.resolve(undefined));
}

export async function undefinedCases(
  groups: readonly UndefinedGroup[],
  catalogue: Catalogue,
  explaining: Candidate | undefined,
): Promise<VerifyUndefined[]> {
  const explain = async (
    { kind, fault, count, smallest }: UndefinedGroup,
    i: number,
  ): Promise<VerifyUndefined> => {
    const [again] = (i < MOST_EXPLAINED && (await explaining?.run([smallest], 'replay'))) || [];
    const said = typeof again === 'object' && isBreakdown(again.kind) && again.detail;
    return {
      func: catalogue.reportedName(smallest.func),
      args: [...smallest.args],
      class: kind.class,
      case: catalogue.caseText(smallest),
      count,
      detail: said || (fault.kind === 'not an int32' ? `returned ${fault.detail}` : fault.detail),
    };
  };
  return Promise.all(groups.map(explain));
}
