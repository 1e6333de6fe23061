// JavaScript, TypeScript and Python files.
import { join, resolve } from 'node:path';
import { NATIVE } from '../../../toolchain/compiler';
import { IS_WINDOWS } from '../../../toolchain/kill';
import { findTool, missingTool } from '../../../toolchain/tools';
import { nodeEnvironment } from '../../../toolchain/workspace';
import { DEFAULT_SWEEP } from '../implementation';
import type { Context, Implementation } from '../implementation';
import { textLeads } from '../sources';
import { Host } from './host';
import type { Binding } from './protocol';
import type { Program } from './session';

export const PYTHON_SOURCE = /\.py$/i;

function moduleProgram(path: string, task: string, { workspace }: Context): Program {
  const args = [
    join(__dirname, 'module-host.js'),
    resolve(path),
    task,
    join(workspace.root(), 'compiled'),
  ];
  return { file: process.execPath, args, env: nodeEnvironment() };
}

function pythonProgram(path: string, task: string): Program {
  const names = IS_WINDOWS ? ['py', 'python', 'python3'] : ['python3', 'python'];
  const python = findTool('the Python interpreter', 'PYTHON', names, 'Python 3');
  const [file, ...own] = python.command;
  const args = [...own, join(NATIVE, 'verify', 'host.py'), resolve(path), task];
  return { file, args, cannotStart: (cause) => missingTool(python, cause) };
}

function startHost(
  path: string,
  context: Context,
  bindings: readonly Binding[] | undefined,
): Promise<Host> {
  const task = context.workspace.write('task.json', JSON.stringify(bindings ?? null));
  const program = PYTHON_SOURCE.test(path)
    ? pythonProgram(path, task)
    : moduleProgram(path, task, context);
  return new Host(context, () => program).start();
}

export async function scriptFunctions(path: string, context: Context): Promise<readonly string[]> {
  return (await startHost(path, context, [])).names;
}

/** Without `bindings`, it must have a math_call. */
export async function script(
  path: string,
  context: Context,
  bindings?: readonly Binding[],
): Promise<Implementation> {
  const host = await startHost(path, context, bindings);
  return {
    name: path,
    run: host.run,
    newSweeper: () => host.forSweep().run,
    defaultSweep: PYTHON_SOURCE.test(path) ? DEFAULT_SWEEP.slow : DEFAULT_SWEEP.fast,
    leads: (goal) => [textLeads([path], goal)],
  };
}
