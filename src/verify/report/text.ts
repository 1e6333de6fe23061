// The report, for a person.
import { UNKNOWN_ID } from '../functions/catalogue';
import { CLASSES } from '../options';
import { sum } from './summarise';
import type { VerifyFailure, VerifyFunction, VerifyReport } from './types';

const COLOURS = { red: 31, green: 32, yellow: 33 };
const GAP = '   ';

function count(value: number): string {
  return value.toLocaleString('en-US');
}

function some(value: number, noun: string): string {
  return `${count(value)} ${noun}${value === 1 ? '' : 's'}`;
}

const cases = (value: number): string => some(value, 'case');

/** A port's words must not steer the terminal, or break an XML parser. */
export function printable(text: string): string {
  return text.replace(/(?![\n\t])[\p{Cc}\p{Cs}\ufffe\uffff]/gu, (character) => {
    return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  });
}

/** The row of `counts` that it belongs to. */
export function funcOf(
  { func }: Pick<VerifyFailure, 'func'>,
  { counts, functions }: VerifyReport,
): string {
  const names = [...counts.map((each) => each.func), ...functions.map(({ name }) => name)];
  return names.includes(String(func)) ? String(func) : UNKNOWN_ID;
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

function countsTable({ counts, functions }: VerifyReport): string {
  const cell = (failed: number, run: number): string =>
    failed === 0 ? count(run) : `${count(failed)} of ${count(run)} ✗`;
  const classCell = (func: string, caseClass: string): string => {
    const own = counts.find((each) => each.func === func && each.class === caseClass);
    return !own ? '-' : own.cases === 0 ? 'undefined' : cell(own.failed, own.cases);
  };
  const sweepCell = (func: string): string => {
    const own = functions.find(({ name }) => name === func);
    return own?.swept ? cell(own.sweptFailed, own.swept) : '-';
  };
  const funcs = [...new Set(counts.map(({ func }) => func))];
  const columns = [
    ['calls run', ...funcs],
    ...CLASSES.map((caseClass) => [caseClass, ...funcs.map((func) => classCell(func, caseClass))]),
    ['sweep', ...funcs.map(sweepCell)],
  ].filter(([, ...cells]) => cells.some((each) => each !== '-'));
  const padded = columns.map((cells, k) => {
    const width = Math.max(...cells.map(({ length }) => length));
    return cells.map((each) => (k === 0 ? each.padEnd(width) : each.padStart(width)));
  });
  return (padded[0] ?? []).map((_, row) => padded.map((cells) => cells[row]).join(GAP)).join('\n');
}

function exhaustiveLine({ name, compared, failed, undefined: open }: VerifyFunction): string {
  const inputs = (value: number, one: string, many: string): string =>
    `${count(value)} ${value === 1 ? one : many}`;
  const rest = open > 0 ? `, and ${inputs(open, 'more is', 'more are')} undefined` : '';
  const outcome =
    failed > 0 ? inputs(failed, 'differs', 'differ') : 'all agree, which is a proof for this build';
  return `Every input of ${name} was run. ${inputs(compared, 'has', 'have')} a result${rest}: ${outcome}.`;
}

function notComparedLines({ notCompared }: VerifyReport): string[] {
  const reasons = [...new Set(notCompared.map(({ reason }) => reason))];
  return reasons.map((reason) => {
    const names = notCompared.filter((each) => each.reason === reason).map(({ name }) => name);
    return printable(`Not compared (${reason}): ${names.join(', ')}.`);
  });
}

/** Never 0% for some, or 100% for nearly all. */
function percent(share: number): string {
  return share < 0.01
    ? 'under 1%'
    : share > 0.99 && share < 1
      ? 'over 99%'
      : `${Math.round(100 * share)}%`;
}

function lastLine(report: VerifyReport): string {
  const { ok, candidate, failures, counts, functions, notCompared, against, checks, seed } = report;
  const total = (field: 'swept' | 'sweptFailed' | 'compared' | 'undefined'): number =>
    sum(functions, (each) => each[field]);
  const differs = failures.length > 0;
  const of = (failed: number): string => (differs ? `${count(failed)} of ` : '');
  const run = [
    of(sum(counts, ({ failed }) => failed)) + cases(report.cases),
    ...(total('swept') > 0 ? [of(total('sweptFailed')) + some(total('swept'), 'swept call')] : []),
  ];
  const share = total('undefined') / (total('undefined') + total('compared'));
  const shown = [
    `${some(total('compared'), 'result')} compared`,
    ...(against === undefined ? [] : [`${share > 0 ? percent(share) : '0%'} undefined`]),
    ...(notCompared.length > 0 ? [`${some(notCompared.length, 'function')} not compared`] : []),
  ];
  const standard =
    against === undefined
      ? [...new Set(checks.map((each) => each.overflow))].join(', ')
      : `against ${against}`;
  const verdict = differs
    ? `FAIL: ${candidate} differs`
    : `${ok ? 'PASS' : 'NO VERDICT'}: ${candidate} agrees`;
  return `${verdict} on ${run.join(' and ')}; ${shown.join(', ')} (${standard}; seed ${seed})`;
}

export function formatText(report: VerifyReport, colour: boolean): string {
  const paint = (name: keyof typeof COLOURS, text: string): string =>
    colour ? `\x1b[${COLOURS[name]}m${text}\x1b[0m` : text;
  const { checks, failures, functions, hints, notes, skipped } = report;
  const remarks = [
    ...(checks.length > 1
      ? [`Checked: ${[...new Set(checks.map(({ name }) => name))].join(', ')}.`]
      : []),
    ...notes.map((note) => printable(`Note: ${note}.`)),
    ...skipped.map((each) => `Skipped: ${cases(each.cases)} ${each.reason}.`),
    ...notComparedLines(report),
    ...functions.filter(({ exhaustive }) => exhaustive).map(exhaustiveLine),
    ...hints.map((hint) => paint('yellow', hint)),
  ];
  const paragraphs = [
    ...failures.map(
      (each) => `${paint('red', failureTitle(each, report))}\n${failureLines(each, report)}`,
    ),
    ...undefinedLines(report),
    countsTable(report),
    [...remarks, paint(report.ok ? 'green' : 'red', printable(lastLine(report)))].join('\n'),
  ];
  return `${paragraphs.join('\n\n')}\n`;
}
