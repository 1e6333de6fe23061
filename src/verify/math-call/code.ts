// Opens a math_call that is code: compiled, a script, or a function in this process.
import { join, resolve } from 'node:path';
import { Compiler, NATIVE } from '../../toolchain/compiler';
import { HEADER, RUST_SOURCE, SHARED_LIBRARY } from '../../toolchain/inputs';
import { codeOf, Crate } from '../../toolchain/rust';
import { findEntry } from '../../toolchain/symbols';
import { asBuilt } from '../implementations/compiled/builds';
import { compiled } from '../implementations/compiled/compiled';
import type { Binding } from '../implementations/hosts/protocol';
import { PYTHON_SOURCE, script } from '../implementations/hosts/scripts';
import { DEFAULT_SWEEP, implementation } from '../implementations/implementation';
import type { Context, Runner } from '../implementations/implementation';
import { functionLoop } from '../implementations/javascript';
import { Outcomes } from '../implementations/outcomes';
import { constantsOf } from '../implementations/sources';
import type { MathCallFunction } from '../types';
import { INT_MAX, INT_MIN } from '../values/corners';
import { adapt } from './adapter';
import { Column, MATH_CALL } from './catalogue';
import type { MathCallSide } from './side';

const BINDING: Binding = {
  id: 0,
  path: ['mathCall'],
  signature: MATH_CALL,
  passed: MATH_CALL.operands.slice(0, Column.ARITY),
  bounds: [String(INT_MIN), String(INT_MAX)],
  takesBooleans: false,
  adapter: join(__dirname, 'adapter.js'),
};

const IN_PYTHON = { path: ['math_call'], adapter: join(NATIVE, 'verify/math-call/adapter.py') };

export function scriptMathCall(path: string, context: Context): Promise<MathCallSide> {
  const binding = PYTHON_SOURCE.test(path) ? { ...BINDING, ...IN_PYTHON } : BINDING;
  return script(path, context, { bindings: [binding] });
}

export function inProcess(name: string, mathCall: MathCallFunction, owner?: unknown): MathCallSide {
  const loop = functionLoop(adapt(mathCall.bind(owner)), BINDING);
  const text = Function.prototype.toString.call(mathCall);
  const run: Runner = (calls) => {
    const outcomes = new Outcomes(calls);
    loop(outcomes, 0, (outcomes.count = calls.count), { isSweep: false, returnsHeap: false });
    return outcomes;
  };
  return implementation(name, run, {
    defaultSweep: DEFAULT_SWEEP.fast,
    search: () => [constantsOf({ name: 'that one function', text })],
  });
}

const hasCAbi = (rustFile: string): boolean =>
  /\bextern\s*(""\s*)?fn\s+math_call\b|export_name\s*=\s*"math_call"/.test(codeOf(rustFile));

export async function compiledMathCall(
  paths: readonly string[],
  context: Context,
  isOriginal: boolean,
): Promise<MathCallSide> {
  const { workspace, overflow } = context;
  const named = paths.filter((path) => !HEADER.test(path)); // `src/*` brings headers along
  const rust = named.filter((path) => RUST_SOURCE.test(path));
  const archiveOf = async (path: string, isC = hasCAbi(path)): Promise<string> =>
    (await Crate.build(workspace, path, isC)).archive(isC ? 'c_abi' : 'math_call');
  const inputs = await Promise.all(
    named.map(async (path) => (rust.includes(path) ? archiveOf(path) : path)),
  );

  const compiler = new Compiler(workspace, context, paths);
  const wraps = isOriginal && overflow === 'wrap';
  // The archive of a Rust port is known to have it, and is slow to look through.
  const entry =
    rust.length === 1 && named.length === 1
      ? { symbol: 'math_call', file: '' }
      : await findEntry(compiler, named, () => compiler.compile(inputs, asBuilt(wraps)));
  if (!entry)
    throw new Error(
      `${named.join(' ')} does not export math_call. To check plain functions, give their C sources with --against.`,
    );
  // Only ELF lets one library stand for several, so elsewhere theirs must find the others itself.
  const isReady =
    SHARED_LIBRARY.test(entry.file) && (named.length === 1 || (await compiler.system()) !== 'elf');
  const project = {
    named,
    inputs,
    entry: entry.symbol,
    wanted: [entry.symbol],
    ready: isReady ? resolve(entry.file) : undefined,
    harness: 'verify/math-call/harness.c',
    isOriginal,
    wraps,
    guardsFiles: false,
    survivesCrashes: isOriginal,
  };
  const opened = await compiled(compiler, project, context);
  return { ...opened, name: paths.join(' '), takesMisuse: rust.every(hasCAbi) };
}
