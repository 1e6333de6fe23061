// Finds and runs the user's compilers and interpreters.
import type { StdioOptions } from 'node:child_process';
import { existsSync, lstatSync } from 'node:fs';
import { basename, delimiter, join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { attempt } from '../core/attempt';
import { shellWords } from '../core/shell';
import { systemReason } from '../core/system-reason';
import { IS_WINDOWS } from './kill';
import { cannotWrite } from './workspace';
import type { Workspace } from './workspace';

const TOOL_MS = 300_000;
const LONGEST_OUTPUT = 1 << 28;
const LONGEST_MESSAGES = 1 << 24;
const LONGEST_SHOWN = 1 << 16;

const NO_ROOM = /No space left|File (size limit exceeded|too large)|quota exceeded/i;

export interface Tool {
  /** The program, and any arguments that came with it, as in `ccache gcc`. */
  readonly command: readonly [string, ...string[]];
  readonly what: string;
  /** What to do if it is missing. */
  readonly advice: string;
}

/** A tool ran, and failed. The message is the tool's own. */
export class ToolFailure extends Error {}

/** It failed on a file of ours, so the user's files are not to blame. */
export class OwnFailure extends ToolFailure {}

/** For a `catch` that is meant for a tool's own failure. Any other error goes on up. */
export function onToolFailure<T>(handle: (failure: ToolFailure) => T): (error: unknown) => T {
  return (error) => {
    if (error instanceof ToolFailure) return handle(error);
    throw error;
  };
}

/** `existsSync` cannot follow the kind of link by which the Windows Store installs Python. */
const isThere = (path: string): boolean =>
  IS_WINDOWS ? attempt(() => lstatSync(path).isDirectory()) === false : existsSync(path);

/** Where the program is. A name with a folder in it is not looked for on the PATH. */
export function onPath(name: string, suffix = IS_WINDOWS ? '.exe' : ''): string | undefined {
  if (basename(name) !== name) return [name, name + suffix].find(isThere);
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  return folders.map((folder) => join(folder, name + suffix)).find(isThere);
}

/** The command in the environment variable, or else the first of the usual ones that is there. */
export function findTool(
  what: string,
  variable: string,
  usual: readonly string[],
  install: string,
): Tool {
  const chosen = process.env[variable]?.trim() ?? '';
  const words = existsSync(chosen) ? [chosen] : shellWords(chosen);
  const [file = usual.find((name) => onPath(name)) ?? usual[0] ?? '', ...args] = words;
  return {
    command: [file, ...args],
    what,
    advice: `Install ${install}, or name one in ${variable}.`,
  };
}

/** Puts the names of the files above the compiler's own messages. */
export function notCompiled(files: readonly string[], error: unknown): unknown {
  if (!(error instanceof ToolFailure) || error instanceof OwnFailure) return error;
  const messages = error.message.slice(0, LONGEST_SHOWN);
  return new Error(`${files.join(' ')} did not compile:\n${messages}`, { cause: error });
}

export function missingTool({ command, what, advice }: Tool, cause: unknown): Error {
  return new Error(`cannot run ${what} ${command[0]}: ${systemReason(cause)}. ${advice}`, {
    cause,
  });
}

/** @throws {ToolFailure} if it ends with an error. */
export async function runTool(
  workspace: Workspace,
  tool: Tool,
  args: readonly string[],
): Promise<{ output: string; messages: string }> {
  const [file, ...own] = tool.command;
  // Its temporary files are removed with ours. Some of its messages are read here, so they must be English.
  const env = { ...process.env, TMPDIR: workspace.root(), LANGUAGE: 'en' };
  const stdio: StdioOptions = ['ignore', 'pipe', 'pipe'];
  const child = workspace.spawn(file, [...own, ...args], { env, stdio });
  let [output, messages] = ['', ''];
  child.stdout?.setEncoding('utf8').on('data', (chunk: string) => {
    if (output.length < LONGEST_OUTPUT) output += chunk;
  });
  child.stderr?.setEncoding('utf8').on('data', (chunk: string) => {
    if (messages.length < LONGEST_MESSAGES) messages += chunk;
  });
  await workspace.waitFor(child, TOOL_MS).catch((cause: unknown) => {
    throw missingTool(tool, cause);
  });
  workspace.throwIfEnded();
  messages = stripVTControlCharacters(messages); // colours would hide what is read here
  if (output.length >= LONGEST_OUTPUT)
    throw new Error(`${tool.what} ${file} printed more than can be read`);
  const full = child.exitCode !== 0 && NO_ROOM.exec(messages);
  if (full) throw cannotWrite(new Error(full[0].toLowerCase()));
  if (child.signalCode) throw new Error(`${tool.what} ${file} crashed, or did not finish in time`);
  if (child.exitCode !== 0) throw new ToolFailure(messages.trimEnd());
  return { output, messages };
}
