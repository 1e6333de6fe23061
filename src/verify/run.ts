// One run from start to end: open the candidate, run the cases, diagnose, report.
import { setImmediate } from 'node:timers/promises';
import type { Candidate, VerifyCandidate } from './candidates/candidate';
import { openSubject } from './candidates/open';
import type { Subject } from './candidates/open';
import { Workspace } from './candidates/process/workspace';
import type { Case } from './cases/kinds';
import { Check } from './comparison';
import { diagnose } from './diagnose/problems';
import { readOptions } from './options';
import type { Settings, VerifyOptions } from './options';
import type { VerifyFailure, VerifyReport } from './report/types';
import { caseBatches, skipReason } from './cases/select';
import { countsOf, failureOf, hintsOf } from './report/summarise';

function casesRun(checks: readonly Check[]): number {
  return checks
    .flatMap(({ tallies }) => [...tallies.values()])
    .reduce((n, { cases }) => n + cases, 0);
}

/** Returns how many cases were skipped, by reason. */
async function runCases(
  { ownCases, takesMisuse, batchSize }: Candidate,
  checks: readonly Check[],
  settings: Settings,
): Promise<Map<string, number>> {
  const skipped = new Map<string, number>();
  const skip = (reason: string, count: number): void => {
    if (count > 0) skipped.set(reason, (skipped.get(reason) ?? 0) + count);
  };
  const runBatch = async (batch: readonly Case[]): Promise<void> => {
    const wanted = batch.filter((each) => {
      const reason = skipReason(settings, each);
      if (reason) skip(reason, checks.length);
      return !reason;
    });
    for (const check of checks) await check.run(wanted);
    settings.onProgress?.(casesRun(checks));
    await setImmediate(); // a candidate in this process would otherwise starve the event loop
  };
  if (ownCases) {
    for await (const batch of ownCases) await runBatch(batch);
  } else {
    let running: Promise<void> | undefined;
    // The next batch is made while another process is busy with the last.
    for (const batch of caseBatches(settings, takesMisuse, batchSize)) {
      await running;
      running = runBatch(batch);
    }
    await running;
  }
  for (const check of checks) {
    check.settle();
    skip('not run, after the candidate broke down', check.notRun);
  }
  return skipped;
}

async function checkSubject(
  { name, args, runs }: Subject,
  settings: Settings,
  ownCommand: readonly string[],
): Promise<VerifyReport> {
  const checks = runs.map(({ candidate, mode }) => new Check(candidate, mode, settings.strict));
  const first = checks[0] as Check;
  const skipped = await runCases(first.candidate, checks, settings);
  const cases = casesRun(checks);
  if (cases === 0) throw new Error(`no cases are left to run on ${name}, so nothing was checked`);

  const command = args && [...ownCommand, 'verify', ...args];
  const asGiven = settings.only !== undefined || first.candidate.ownCases !== undefined;
  const failures: VerifyFailure[] = [];
  for (const check of checks) {
    const problems = await diagnose(check, asGiven);
    failures.push(...problems.map((problem) => failureOf(check, settings, problem, command)));
  }
  return {
    ok: failures.length === 0,
    candidate: name,
    seed: settings.seed,
    cases,
    checks: checks.map(({ candidate, mode }) => ({ name: candidate.name, overflow: mode })),
    counts: countsOf(checks),
    skipped: [...skipped].map(([reason, count]) => ({ reason, cases: count })),
    failures,
    hints: checks.length === 1 ? hintsOf(first) : [],
    notes: first.candidate.notes ?? [],
  };
}

/** `ownCommand` is how a replay should start the command line. */
export async function runVerifier(
  candidate: VerifyCandidate | undefined,
  options: VerifyOptions,
  ownCommand: readonly string[],
): Promise<VerifyReport> {
  const settings = readOptions(options);
  const workspace = new Workspace();
  try {
    return await checkSubject(
      await openSubject(candidate, settings, workspace),
      settings,
      ownCommand,
    );
  } finally {
    workspace.close();
  }
}
