// The report, for a person.
import { CLASSES } from '../cases/case';
import { UNKNOWN_ID } from '../cases/catalogue';
import type { VerifyFailure, VerifyReport } from './types';

const COLOURS = { red: 31, green: 32, yellow: 33 };
const FUNC_WIDTH = 12;
const COUNT_WIDTH = 21;

function count(value: number): string {
  return value.toLocaleString('en-US');
}

function cases(value: number): string {
  return `${count(value)} ${value === 1 ? 'case' : 'cases'}`;
}

/** A candidate's words must not steer the terminal, or break an XML parser. */
export function printable(text: string): string {
  return text.replace(/(?![\n\t])[\p{Cc}\p{Cs}\ufffe\uffff]/gu, (character) => {
    return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  });
}

/** The row of `counts` that it belongs to. */
export function funcOf({ func }: Pick<VerifyFailure, 'func'>, { counts }: VerifyReport): string {
  return counts.some((each) => each.func === String(func)) ? String(func) : UNKNOWN_ID;
}

export function failureTitle(failure: VerifyFailure, report: VerifyReport): string {
  return `${funcOf(failure, report)}: ${failure.cause ?? failure.symptom} (${cases(failure.count)})`;
}

export function failureLines(failure: VerifyFailure, { checks }: VerifyReport): string {
  const fields = {
    in: checks.length > 1 ? failure.check : undefined,
    call: `${failure.case}  (${failure.class}; ${failure.why})`,
    expected: failure.expected,
    actual: failure.actual,
    detail: failure.detail?.replaceAll('\n', `\n${' '.repeat(12)}`),
    replay: failure.replay,
  };
  const lines = Object.entries(fields).flatMap(([name, value]) =>
    value === undefined ? [] : [`  ${name.padEnd(10)}${value}`],
  );
  return printable(lines.join('\n'));
}

function undefinedLines({ undefined: total = 0, undefinedCases = [] }: VerifyReport): string[] {
  const lines = undefinedCases.map(
    (each) =>
      `  ${each.case}  (${cases(each.count)})\n      ${each.detail.replaceAll('\n', '\n      ')}`,
  );
  const title = `undefined: the original has no answer to ${cases(total)}, so they were not compared`;
  return total > 0 ? [printable([title, ...lines].join('\n'))] : [];
}

function countsTable({ counts }: VerifyReport): string {
  const row = (name: string, cells: readonly string[]): string =>
    name.padEnd(FUNC_WIDTH) + cells.map((cell) => ` ${cell}`.padStart(COUNT_WIDTH)).join('');
  const cell = (func: string, caseClass: string): string => {
    const own = counts.find((each) => each.func === func && each.class === caseClass);
    if (!own) return '-';
    if (own.cases === 0) return 'undefined';
    return own.failed === 0 ? count(own.cases) : `${count(own.failed)} of ${count(own.cases)} ✗`;
  };
  const funcs = [...new Set(counts.map(({ func }) => func))];
  const rows = funcs.map((func) =>
    row(
      func,
      CLASSES.map((caseClass) => cell(func, caseClass)),
    ),
  );
  return [row('cases run', CLASSES), ...rows].join('\n');
}

export function formatText(report: VerifyReport, colour: boolean): string {
  const paint = (name: keyof typeof COLOURS, text: string): string =>
    colour ? `\x1b[${COLOURS[name]}m${text}\x1b[0m` : text;
  const { candidate, checks, counts, failures, hints, notes, seed, skipped } = report;
  const unique = (values: readonly string[]): string => [...new Set(values)].join(', ');

  const failed = counts.reduce((sum, each) => sum + each.failed, 0);
  const standard =
    report.against === undefined
      ? unique(checks.map((each) => each.overflow))
      : `against ${report.against}`;
  const run = `${cases(report.cases)} (${standard}; seed ${seed})`;
  const verdict = report.ok
    ? paint('green', printable(`PASS: ${candidate} agrees on ${run}`))
    : paint('red', printable(`FAIL: ${candidate} differs on ${count(failed)} of ${run}`));
  const remarks = [
    ...(checks.length > 1 ? [`Checked: ${unique(checks.map(({ name }) => name))}.`] : []),
    ...notes.map((note) => printable(`Note: ${note}.`)),
    ...skipped.map((each) => `Skipped: ${cases(each.cases)} ${each.reason}.`),
    ...hints.map((hint) => paint('yellow', hint)),
  ];
  const paragraphs = [
    ...failures.map(
      (each) => `${paint('red', failureTitle(each, report))}\n${failureLines(each, report)}`,
    ),
    ...undefinedLines(report),
    countsTable(report),
    [...remarks, verdict].join('\n'),
  ];
  return `${paragraphs.join('\n\n')}\n`;
}
