// Calls an implementation written in JavaScript, here or in hosts/module-host.ts.
import { compileFunction } from 'node:vm';
import { isInt32 } from '../../core/call-arguments';
import { describe } from '../../core/describe';
import { givenOperands, isText } from '../../core/signature';
import type { Parameter } from '../../core/signature';
import { MathStatus } from '../../core/statuses';
import { TYPES } from '../../core/value-types';
import { isScalar } from '../values/value';
import { faultFor } from './fault';
import type { Binding } from './hosts/protocol';
import { LONGEST_DETAIL } from './outcomes';
import type { Outcome, Outcomes, Refusal } from './outcomes';

interface LoopOptions {
  /** Set in the sweep, where calls reuse the same arrays, since a new one for each is slow. */
  readonly isSweep: boolean;
  readonly returnsHeap: boolean;
}

/** Fills in the outcomes of some rows, whose codes still say `RESULT`. */
export type Loop = (outcomes: Outcomes, from: number, to: number, how: LoopOptions) => void;

/** The sweep keeps an array of each length up to this, and fills it again for each call. */
const LONGEST_KEPT = 256;

function statusOf(thrown: unknown): number | undefined {
  const { status, code } = Object(thrown) as { status?: unknown; code?: unknown };
  const named =
    typeof code === 'string' ? (MathStatus as Record<string, unknown>)[code] : undefined;
  return [status, named].find((each): each is number => isInt32(each) && each !== 0);
}

function mistakeIn(thrown: unknown): Refusal['mistake'] {
  const { name, code, message } = Object(thrown) as NodeJS.ErrnoException;
  if (name === 'ReferenceError' || /MODULE_NOT_FOUND$/.test(String(code))) return 'unknown name';
  const isMember = /is not a (function|constructor)|^Cannot read prop/.test(message); // V8's words
  return name === 'TypeError' && isMember ? 'unknown member' : undefined;
}

function refusalFor(thrown: unknown): Outcome {
  try {
    const detail = `threw ${String(thrown)}`.slice(0, LONGEST_DETAIL);
    return { kind: 'refusal', status: statusOf(thrown), detail, mistake: mistakeIn(thrown) };
  } catch {
    return { kind: 'refusal' }; // even looking at what it threw throws
  }
}

function misfit(result: unknown, isWide = false): Outcome {
  if (result instanceof Promise) {
    result.catch(() => undefined); // or it would end the process
    return faultFor('promise', 'a promise');
  }
  if (isWide && Number.isInteger(result) && !Number.isSafeInteger(result))
    return faultFor('unsafe number', `${BigInt(result as number)}`.slice(0, LONGEST_DETAIL));
  const detail = isWide && typeof result === 'bigint' ? `${result}` : describe(result);
  const isError = isScalar(result) ? result <= -1 : result === null || result === undefined;
  const reason = isError ? 'error value' : undefined;
  return { kind: 'misfit', reason, detail: detail.slice(0, LONGEST_DETAIL) };
}

/** The statements that store `result` and go on to the next row, if it is one that the C could give. */
function storing({ signature, bounds: [min, max], takesBooleans }: Binding): string {
  if (signature.result === 'void') return 'if (!(result instanceof Promise)) continue;';
  const isWithin = `result >= ${min} && result <= ${max} && (result !== 0 || 1 / result > 0)`;
  // V8 drops most of this test where it sees the port end in the same `>>> 0` or `| 0`.
  const wrapped = min === '0' ? 'result >>> 0' : `result < 0 ? result | 0 : result >>> 0`;
  const isInteger = `Object.is(${Number(max) < 2 ** 31 ? 'result | 0' : wrapped}, result) && result >= ${min} && result <= ${max}`;
  const isBoolean = takesBooleans ? "typeof result === 'boolean'" : 'false';
  const store = (test: string, value: string): string =>
    `if (${test}) { values[row] = ${value}; continue; }`;
  switch (TYPES[signature.result].kind) {
    case 'float':
      return store("typeof result === 'number'", 'result');
    case 'integer':
      return store(`typeof result === 'number' ? ${isInteger} : ${isBoolean}`, '+result');
    case 'wide':
      return (
        store(`typeof result === 'bigint' && result >= ${min}n && result <= ${max}n`, 'result') +
        store(`${isBoolean} || (Number.isSafeInteger(result) && ${isWithin})`, 'BigInt(result)')
      );
  }
}

type ArrayCode = Record<'once' | 'eachHeap' | 'beforeCall' | 'afterCall', string>;

/** Gives the port the array in column `k` as `array${k}`. Words copy three times as fast as bytes. */
function arrayCode({ type }: Parameter, k: number): ArrayCode {
  const { name, BYTES_PER_ELEMENT: size } = TYPES[type].Cells;
  const shift = Math.log2(size);
  return {
    once: `const kept${k} = Array.from({ length: ${LONGEST_KEPT} }, (_, length) => new ${name}(length));
      const keptWords${k} = kept${k}.map(({ buffer }) => new Int32Array(buffer, 0, buffer.byteLength >> 2));
      let view${k}, wordView${k};`,
    eachHeap: `if (view${k}?.buffer !== heap.buffer) view${k} = new ${name}(heap.buffer), wordView${k} = new Int32Array(heap.buffer);
      const all${k} = view${k}, allWords${k} = wordView${k};`,
    beforeCall: `const at${k} = column${k}[2 * row] >> ${shift};
      let array${k};
      {
        const length = column${k}[2 * row + 1];
        if (isSweep && length < ${LONGEST_KEPT}) {
          const words = keptWords${k}[length], first = column${k}[2 * row] >> 2, count = (length << ${shift}) >> 2;
          array${k} = kept${k}[length];
          for (let i = 0; i < count; i++) words[i] = allWords${k}[first + i];
          for (let i = (count << 2) >> ${shift}; i < length; i++) array${k}[i] = all${k}[at${k} + i];
        } else array${k} = all${k}.slice(at${k}, at${k} + length);
      }`,
    afterCall: `if (returnsHeap) all${k}.set(array${k}, at${k});`,
  };
}

/**
 * The loop is made from text, so that each function has one of its own. V8 inlines a call only
 * where it always goes to the same function, and that makes a sweep several times as fast.
 */
export function functionLoop(target: unknown, binding: Binding): Loop {
  const { signature, passed } = binding;
  const given = givenOperands(signature);
  const columnOf = ({ name, lengthOf = name }: Parameter): number =>
    given.findIndex((each) => each.name === lengthOf);
  const args = passed.map((parameter) => {
    const k = columnOf(parameter);
    const [start, length] = [`column${k}[2 * row]`, `column${k}[2 * row + 1]`];
    if (parameter.lengthOf !== undefined) return length;
    if (isText(parameter)) return `heap.toString('utf8', ${start}, ${start} + ${length})`;
    return parameter.array
      ? `array${k}`
      : `column${k}[row]${parameter.type === 'bool' ? ' !== 0' : ''}`;
  });
  const arrays = given.flatMap((each, k) =>
    each.array && !isText(each) ? arrayCode(each, k) : [],
  );
  const forArrays = (part: keyof ArrayCode): string => arrays.map((each) => each[part]).join('\n');
  const isWide = signature.result !== 'void' && TYPES[signature.result].kind === 'wide';
  const source = `${forArrays('once')}
  return (outcomes, from, to, { isSweep, returnsHeap }) => {
    const { values, calls } = outcomes, { heap } = calls;
    ${passed.flatMap((each) => (each.lengthOf ? [] : `const column${columnOf(each)} = calls.column(${columnOf(each)});`)).join('')}
    ${forArrays('eachHeap')}
    for (let row = from | 0, end = to | 0; row < end; row = (row + 1) | 0) {
      ${forArrays('beforeCall')}
      try {
        const result = target(${args.join(', ')});
        ${forArrays('afterCall')}
        ${storing(binding)}
        outcomes.set(row, misfit(result, ${isWide}));
      } catch (thrown) {
        outcomes.set(row, refusalFor(thrown));
      }
    }
  }; // ${Math.random()}`; // V8 would share one loop among equal texts
  const make = compileFunction(source, ['target', 'misfit', 'refusalFor']); // no text is the user's
  return (make as (...given: unknown[]) => Loop)(target, misfit, refusalFor);
}
