// The report, for a CI server: one test for each function, and one for each reason to skip.
import { failureLines, failureTitle, funcOf, printable } from './text';
import type { VerifyReport } from './types';

function escape(text: string): string {
  return printable(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function testCase(report: VerifyReport, name: string, body: string): string {
  const names = `classname="${escape(report.candidate)}" name="${escape(name)}"`;
  return `    <testcase ${names}>${body}</testcase>`;
}

function funcTest(report: VerifyReport, func: string): string {
  const own = report.failures.filter((failure) => funcOf(failure, report) === func);
  const message = escape(own.map((failure) => failureTitle(failure, report)).join('; '));
  const text = own.map(
    (failure) => `${failureTitle(failure, report)}\n${failureLines(failure, report)}`,
  );
  const failure = `<failure message="${message}">${escape(text.join('\n\n'))}</failure>`;
  return testCase(report, func, own.length > 0 ? failure : '');
}

export function formatJUnit(report: VerifyReport): string {
  const funcs = [
    ...new Set(report.counts.filter(({ cases }) => cases > 0).map(({ func }) => func)),
  ];
  const open = report.undefined
    ? [{ reason: 'undefined in the original', cases: report.undefined }]
    : [];
  const skipped = [...report.skipped, ...open];
  const tests = [
    ...funcs.map((func) => funcTest(report, func)),
    ...skipped.map(({ reason, cases }) =>
      testCase(report, reason, `<skipped message="${cases} cases"/>`),
    ),
  ];
  const failures = new Set(report.failures.map((failure) => funcOf(failure, report))).size;
  const totals = `tests="${tests.length}" failures="${failures}" errors="0"`;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites ${totals}>`,
    `  <testsuite name="mathtable verify" ${totals} skipped="${skipped.length}">`,
    '    <properties>',
    `      <property name="seed" value="${report.seed}"/>`,
    `      <property name="cases" value="${report.cases}"/>`,
    '    </properties>',
    ...tests,
    '  </testsuite>',
    '</testsuites>\n',
  ].join('\n');
}
