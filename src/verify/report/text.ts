// The report, for a person.
import { groupedBy } from '../../core/grouped-by';
import { counted, listed } from '../../core/listed';
import { UNKNOWN_ID } from '../functions/catalogue';
import { CLASSES } from '../options';
import { sum } from './summarise';
import type { VerifyFailure, VerifyFunction, VerifyReport } from './types';

const COLOURS = { red: 31, green: 32, yellow: 33 };
const GAP = '   ';
const LONGEST_OPERAND = 120;
const MOST_REASONS = 10;

function some(value: number, noun: string): string {
  return `${counted(value)} ${noun}${value === 1 ? '' : 's'}`;
}

const cases = (value: number): string => some(value, 'case');

function calls({ count: all, swept }: Pick<VerifyFailure, 'count' | 'swept'>): string {
  return [
    ...(all > swept ? [cases(all - swept)] : []),
    ...(swept > 0 ? [some(swept, 'swept call')] : []),
  ].join(' and ');
}

/** The call, with the middle of each long operand left out. */
function callText(call: Pick<VerifyFailure, 'func' | 'operands' | 'case'>): string {
  const shortened = (text: string): string => {
    const characters = Array.from(text);
    if (characters.length <= LONGEST_OPERAND) return text;
    const start = characters.slice(0, LONGEST_OPERAND / 2).join('');
    const end = characters.slice(-LONGEST_OPERAND / 4).join('');
    if (!text.startsWith('[')) return `${start}…${end}`;
    const length = sum(text.slice(1, -1).split(','), (run) => Number(run.split('*')[1] ?? 1));
    return `${start.replace(/,[^,]*$/, ',')}…${end.replace(/^[^,]*/, '')} (${counted(length)} elements)`;
  };
  const isLong = call.operands.some((each) => each.length > LONGEST_OPERAND);
  return isLong ? [call.func, ...call.operands.map(shortened)].join(' ') : call.case;
}

/** A port's words must not steer the terminal, or break an XML parser. */
export function printable(text: string): string {
  return text.replace(/(?![\n\t])[\p{Cc}\p{Cs}\ufffe\uffff]/gu, (character) => {
    return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  });
}

/** The name of the row of `counts` that a failure belongs to. */
export function funcOf({ func }: VerifyFailure, { counts, functions }: VerifyReport): string {
  const names = [...counts.map((each) => each.func), ...functions.map(({ name }) => name)];
  return names.includes(String(func)) ? String(func) : UNKNOWN_ID;
}

export function failureTitle(failure: VerifyFailure, report: VerifyReport): string {
  return `${funcOf(failure, report)}: ${failure.cause ?? failure.symptom} (${calls(failure)})`;
}

export function failureLines(failure: VerifyFailure, { checks }: VerifyReport): string {
  const fields = {
    in: checks.length > 1 ? failure.check : undefined,
    call: `${callText(failure)}  (${failure.class}; ${failure.why})`,
    element: failure.element,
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
      `  ${callText(each)}  (${calls(each)})\n      ${each.detail.replaceAll('\n', '\n      ')}`,
  );
  const title = `undefined: the original has no answer to ${calls({ count: total, swept: sum(undefinedCases, ({ swept }) => swept) })}, so they were not compared`;
  return total > 0 ? [printable([title, ...lines].join('\n'))] : [];
}

function countsTable({ counts, functions }: VerifyReport): string {
  const cell = (failed: number, run: number): string =>
    failed === 0 ? counted(run) : `${counted(failed)} of ${counted(run)} ✗`;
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

function exhaustiveLine(func: VerifyFunction, times: number, tolerance?: string): string {
  const { name, compared, failed, undefined: unanswered, ranges, whyNoProof } = func;
  const inputs = (value: number, one: string, many: string): string =>
    `${counted(value)} ${value === 1 ? one : many}`;
  const rest = unanswered > 0 ? `, and ${inputs(unanswered, 'more is', 'more are')} undefined` : '';
  const claim = whyNoProof
    ? `but that proves nothing, since ${whyNoProof}`
    : 'which is a proof for this build';
  const agreement = `all agree${tolerance === undefined ? '' : ` within ${tolerance}`}, ${claim}`;
  const outcome = failed > 0 ? inputs(failed, 'differs', 'differ') : agreement;
  return `Every input of ${name} was run${times > 1 ? ` ${times} times` : ''}${ranges ? `, within its ranges (${ranges.join('; ')})` : ''}. ${inputs(compared, 'has', 'have')} a result${rest}: ${outcome}.`;
}

/** What each function's result rests on. */
function functionLines(func: VerifyFunction, { checks, tolerance }: VerifyReport): string[] {
  const { name, exhaustive, ranges, lengths, state, coverage, largestError: error } = func;
  const size = (value: number): string => {
    const rounded = Number(value.toPrecision(3));
    return value === 0 || (value >= 0.01 && value < 1e6)
      ? String(rounded)
      : rounded.toExponential();
  };
  const lines = [
    lengths && `In ${name}, ${lengths.join(', and ')}.`,
    ranges && !exhaustive && `${name} was compared only within its ranges (${ranges.join('; ')}).`,
    state &&
      `${name} has state (${listed(state)}), so it got runs of calls from fresh processes, and nothing is proved.`,
    error &&
      (error.ulps > 0 || tolerance) &&
      `The largest error of ${name} is ${size(error.ulps)} ulp, and ${size(error.absolute)} as an absolute error.`,
    coverage?.missed[0] &&
      `In ${name}, ${counted(coverage.lines - coverage.ran)} of ${some(coverage.lines, 'line')} never ran: ${listed(coverage.missed)}.`,
    exhaustive && exhaustiveLine(func, checks.length, error && tolerance),
  ];
  return lines.filter((line) => typeof line === 'string').map(printable);
}

function notComparedLines({ notCompared }: VerifyReport): string[] {
  const groups = [...groupedBy(notCompared, ({ reason }) => reason)];
  // Those that matter most come first, and a large file may have a reason for each of its helpers.
  const rest = groups.splice(MOST_REASONS);
  if (rest.length > 0)
    groups.push(['for other reasons, which --json gives', rest.flatMap(([, own]) => own)]);
  return groups.map(([reason, own]) =>
    printable(`Not compared (${reason}): ${listed(own.map(({ name }) => name))}.`),
  );
}

/** Never 0% for some, or 100% for nearly all. */
function percent(share: number): string {
  if (share > 0 && share < 0.01) return 'under 1%';
  return share > 0.99 && share < 1 ? 'over 99%' : `${Math.round(100 * share)}%`;
}

function lastLine(report: VerifyReport): string {
  const { ok, candidate, failures, counts, functions, functionCount, against, checks, seed } =
    report;
  const total = (field: 'swept' | 'sweptFailed' | 'compared' | 'refused' | 'undefined'): number =>
    sum(functions, (each) => each[field] ?? 0);
  const differs = failures.length > 0;
  const of = (failed: number): string => (differs ? `${counted(failed)} of ` : '');
  const run = [
    of(sum(counts, ({ failed }) => failed)) + cases(report.cases),
    ...(total('swept') > 0 ? [of(total('sweptFailed')) + some(total('swept'), 'swept call')] : []),
  ];
  const share =
    total('undefined') / (total('undefined') + total('compared') + total('refused') || 1);
  const unanswered = `${percent(share)} undefined${report.watched ? '' : ' that could be seen'}`;
  const measured = functions.flatMap(({ coverage }) => coverage ?? []);
  const ran = sum(measured, (each) => each.ran) / sum(measured, ({ lines }) => lines);
  const shown = [
    `${some(total('compared'), 'result')} compared`,
    ...(measured.length > 0 ? [`${percent(ran)} of lines ran`] : []),
    ...(against === undefined ? [] : [unanswered]),
    `${counted(functions.filter(({ compared }) => compared > 0).length)} of ${some(functionCount, 'function')}`,
  ];
  const modes = [...new Set(checks.map((each) => each.overflow))].join(', ');
  const oracle = against === undefined ? modes : `against ${against}`;
  const otherwise = ok ? `PASS: ${candidate} agrees` : `NO VERDICT: ${candidate} was checked`;
  const verdict = differs ? `FAIL: ${candidate} differs` : otherwise;
  return `${verdict} on ${run.join(' and ')}; ${shown.join(', ')} (${oracle}${report.tolerance ? `; within ${report.tolerance}` : ''}; seed ${seed})`;
}

export function formatText(report: VerifyReport, colour: boolean): string {
  const paint = (name: keyof typeof COLOURS, text: string): string =>
    colour ? `\x1b[${COLOURS[name]}m${text}\x1b[0m` : text;
  const { checks, failures, functions, hints, notes, skipped } = report;
  const checked = `Checked: ${[...new Set(checks.map(({ name }) => name))].join(', ')}.`;
  const remarks = [
    ...(checks.length > 1 ? [checked] : []),
    ...notes.map((note) => printable(`Note: ${note}.`)),
    ...skipped.map((each) => `Skipped: ${cases(each.cases)} ${each.reason}.`),
    ...notComparedLines(report),
    ...functions.flatMap((each) => functionLines(each, report)),
    ...hints.map((hint) => paint('yellow', printable(hint))),
  ];
  const paragraphs = [
    ...failures.map(
      (each) => `${paint('red', failureTitle(each, report))}\n${failureLines(each, report)}`,
    ),
    ...undefinedLines(report),
    countsTable(report),
    [...remarks, paint(report.ok ? 'green' : 'red', printable(lastLine(report)))].join('\n'),
  ];
  return `${paragraphs.filter(Boolean).join('\n\n')}\n`;
}
