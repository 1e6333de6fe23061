// JavaScript, TypeScript and Python files.
import { join, resolve } from 'node:path';
import { PACKAGE_ROOT } from '../../../addon/package-root';
import type { Candidate, Context } from '../candidate';
import type { Program } from '../process/session';
import { findTool, missingTool } from '../process/tools';
import { IS_WINDOWS } from '../process/kill';
import { nodeEnvironment } from '../process/workspace';
import { textLeads } from '../sources';
import { Host } from './host';

export function moduleProgram(path: string): Program {
  const args = [join(__dirname, 'module-host.js'), resolve(path)];
  return { file: process.execPath, args, env: nodeEnvironment() };
}

export function pythonProgram(path: string): Program {
  const names = IS_WINDOWS ? ['py', 'python', 'python3'] : ['python3', 'python'];
  const python = findTool('the Python interpreter', 'PYTHON', names, 'Python 3');
  const [file, ...own] = python.command;
  const args = [...own, join(PACKAGE_ROOT, 'native', 'verify', 'host.py'), resolve(path)];
  return { file, args, cannotStart: (cause) => missingTool(python, cause) };
}

export async function scriptCandidate(
  path: string,
  program: Program,
  { workspace, timeoutMs }: Context,
): Promise<Candidate> {
  const { run } = await new Host(workspace, program, timeoutMs).start();
  return { name: path, run, leads: (goal) => [textLeads([path], goal)] };
}
