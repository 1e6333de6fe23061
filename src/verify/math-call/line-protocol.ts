// The line protocol: `<id> <argc> <operand>...` out, `<status> <result>` back.
import { quoted } from '../../core/describe';
import { argsAt, Column, intsOf } from './catalogue';
import type { Block } from '../values/block';
import { LONGEST_DETAIL } from '../implementations/outcomes';
import type { Outcome } from '../implementations/outcomes';

export const PROTOCOL =
  'The protocol:\n' +
  '  it reads one request a line from standard input, "<id> <argc> <operand>...", such as "0 2 2 3";\n' +
  '  it prints one reply a line, "<status> <result>", such as "0 5", and ends when its input does.';

/** The requests for the first `count` calls. */
export function requestLines(calls: Block, count: number): string {
  const lines: string[] = [];
  for (let row = 0; row < count; row++) {
    const args = argsAt(calls, row);
    lines.push(`${intsOf(calls, Column.ID)[row] ?? 0} ${args.length} ${args.join(' ')}\n`);
  }
  return lines.join('');
}

const INTEGER = /^[+-]?\d+$/;

export function parseReply(line: string): Outcome {
  // Nearly every reply is a success, written just as a number prints.
  const usual = line.startsWith('0 ') ? Number(line.slice(2)) | 0 : 0;
  if (usual !== 0 && line === `0 ${usual}`) return usual;

  const [first = '', ...rest] = line.trim().split(/\s+/);
  const status = INTEGER.test(first) ? Number(first) : undefined;
  if (status === undefined || (status === 0 && rest.length === 0)) {
    return { kind: 'bad reply', detail: `expected "<status> <result>", but got ${quoted(line)}` };
  }
  const result = rest.join(' ').slice(0, LONGEST_DETAIL);
  if (status !== 0) return { kind: 'refusal', status, detail: result || undefined };
  const value = Number(result);
  const isResult = INTEGER.test(result) && Object.is(value | 0, value);
  return isResult ? value : { kind: 'misfit', detail: result };
}
