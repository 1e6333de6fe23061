// The report, for a CI server: one test for each function, and one for each reason to skip.
import { failureLines, failureTitle, funcOf, printable } from './text';
import type { VerifyReport } from './types';

function escape(text: string): string {
  return printable(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

interface Test {
  readonly name: string;
  /** What is inside its element; nothing for a pass. */
  readonly body: string;
}

/** The functions run interleaved, so each test gets an equal share of the time. */
function suite(
  candidate: string,
  tests: readonly Test[],
  seconds: number,
  properties: Record<string, number>,
): string {
  const having = (tag: string): number =>
    tests.filter(({ body }) => body.startsWith(`<${tag} `)).length;
  const totals = `tests="${tests.length}" failures="${having('failure')}" errors="${having('error')}" time="${seconds.toFixed(3)}"`;
  const each = (seconds / tests.length).toFixed(3);
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites ${totals}>`,
    `  <testsuite name="mathtable verify" ${totals} skipped="${having('skipped')}">`,
    '    <properties>',
    ...Object.entries(properties).map(
      ([name, value]) => `      <property name="${name}" value="${value}"/>`,
    ),
    '    </properties>',
    ...tests.map(
      ({ name, body }) =>
        `    <testcase classname="${escape(candidate)}" name="${escape(name)}" time="${each}">${body}</testcase>`,
    ),
    '  </testsuite>',
    '</testsuites>\n',
  ].join('\n');
}

function skipped(name: string, message: string): Test {
  return { name, body: `<skipped message="${escape(message)}"/>` };
}

function funcTest(report: VerifyReport, name: string): Test {
  const own = report.failures.filter((failure) => funcOf(failure, report) === name);
  const message = escape(own.map((failure) => failureTitle(failure, report)).join('; '));
  const text = own.map((each) => `${failureTitle(each, report)}\n${failureLines(each, report)}`);
  const body = `<failure message="${message}">${escape(text.join('\n\n'))}</failure>`;
  return { name, body: own.length > 0 ? body : '' };
}

export function formatJUnit(report: VerifyReport, seconds: number): string {
  const { counts, failures, notCompared, seed, cases } = report;
  const run = counts.filter(
    (each) => each.cases > 0 && !notCompared.some(({ name }) => name === each.func),
  );
  const funcs = new Set([
    ...run.map(({ func }) => func),
    ...failures.map((each) => funcOf(each, report)),
  ]);
  const unanswered = { reason: 'undefined in the original', cases: report.undefined ?? 0 };
  const leftOut = [...report.skipped, unanswered].filter((each) => each.cases > 0);
  const tests = [
    ...Array.from(funcs, (func) => funcTest(report, func)),
    ...notCompared
      .filter(({ name }) => !funcs.has(name))
      .map(({ name, reason }) => skipped(name, reason)),
    ...leftOut.map((each) => skipped(each.reason, `${each.cases} cases`)),
  ];
  return suite(report.candidate, tests, seconds, { seed, cases });
}

/** For a run that came to no verdict. */
export function formatJUnitError(candidate: string, message: string, seconds: number): string {
  const body = `<error message="${escape(message)}"/>`;
  return suite(candidate, [{ name: 'verify', body }], seconds, {});
}
