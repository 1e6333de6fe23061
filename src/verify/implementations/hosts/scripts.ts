// JavaScript, TypeScript and Python files.
import { join, resolve } from 'node:path';
import { sha256 } from '../../../toolchain/cache';
import { NATIVE } from '../../../toolchain/compiler';
import { IS_WINDOWS } from '../../../toolchain/kill';
import { findTool, missingTool } from '../../../toolchain/tools';
import { nodeEnvironment } from '../../../toolchain/workspace';
import { countProblem, passedTo } from '../../functions/exports';
import type { Export } from '../../functions/exports';
import { Encoding } from '../../values/block';
import { DEFAULT_SWEEP, implementation } from '../implementation';
import type { BoundFunction, Context, Implementation, PlainPort } from '../implementation';
import { Code, codeOf, LONGEST_DETAIL } from '../outcomes';
import { searchText } from '../sources';
import type { SourceText } from '../sources';
import { Host } from './host';
import { Descriptor, Field, Flag, resultBounds, Stop } from './protocol';
import type { Binding, Task } from './protocol';
import type { Command } from './session';

export const PYTHON_SOURCE = /\.py$/i;

/** The numbers of the protocol by name, so that host.py need not repeat them. */
const NUMBERS = {
  ...{ ...Descriptor, ...Flag, ...Stop, ...Field, ...Encoding, ...Code, LONGEST_DETAIL },
  MISFIT: codeOf({ kind: 'misfit' }),
  PROMISE: codeOf({ kind: 'misfit', reason: 'promise' }),
  ERROR_VALUE: codeOf({ kind: 'misfit', reason: 'error value' }),
  BAD_ARRAY: codeOf({ kind: 'bad array' }),
};

function moduleCommand(path: string, task: string, { workspace }: Context): Command {
  // Each port has its own, since a file is compiled in another way as a port than as an import.
  const cache = join(workspace.root(), sha256(resolve(path)).toString('hex', 0, 8));
  const args = [join(__dirname, 'module-host.js'), resolve(path), task, cache];
  return { file: process.execPath, args, env: nodeEnvironment() };
}

function pythonCommand(path: string, task: string): Command {
  const names = IS_WINDOWS ? ['py', 'python', 'python3'] : ['python3', 'python'];
  const python = findTool('the Python interpreter', 'PYTHON', names, 'Python 3');
  const [file, ...own] = python.command;
  const args = [...own, join(NATIVE, 'verify', 'host.py'), resolve(path), task];
  return { file, args, cannotStart: (cause) => missingTool(python, cause) };
}

function startHost(path: string, context: Context, task: Task): Promise<Host> {
  const file = context.workspace.write('task.json', JSON.stringify({ ...task, numbers: NUMBERS }));
  const isPython = PYTHON_SOURCE.test(path);
  const program = isPython ? pythonCommand(path, file) : moduleCommand(path, file, context);
  return new Host(context, program, { needsRows: isPython }).start();
}

export async function script(
  path: string,
  context: Context,
  task: Task,
  nameOf?: SourceText['nameOf'],
): Promise<Implementation> {
  const host = await startHost(path, context, task);
  return implementation(path, host.run, {
    newRunner: (use) => Promise.resolve(host.another(use)),
    defaultSweep: PYTHON_SOURCE.test(path) ? DEFAULT_SWEEP.slow : DEFAULT_SWEEP.fast,
    search: () => searchText([path], { nameOf }),
  });
}

const pathOf = (name: string): string[] => name.split(/\.|::/);

/** `asked` are the port's names that the flags give, which may lie deeper than the host looks by itself. */
export async function scriptPort(
  path: string,
  asked: readonly string[],
  context: Context,
): Promise<PlainPort> {
  const host = await startHost(path, context, { bindings: [], asked: asked.map(pathOf) });
  host.end();
  function bindingOf({ id, signature, exported }: BoundFunction): Binding {
    const bounds = resultBounds(signature, context.sameBits);
    const passed = passedTo(exported, signature);
    return { id, signature, path: pathOf(exported.name), passed, bounds, takesBooleans: true };
  }
  return {
    language: PYTHON_SOURCE.test(path) ? 'python' : 'typescript',
    functions: host.greeting as Export[],
    shapeProblem: (exported, { signature }) => countProblem(exported, signature),
    open: (functions, inits) => {
      const bindings = functions.map(bindingOf);
      const task = { bindings, inits: inits.map(({ exported }) => pathOf(exported.name)) };
      const names = new Map(bindings.map((each) => [each.id, each.path.at(-1)]));
      return script(path, context, task, ({ id }) => names.get(id) ?? '');
    },
  };
}
