import { tryMathCall } from '../calls';
import { refusal } from '../errors';
import { parseCall, toMathArg } from '../table/call-text';
import type { OverflowMode } from '../types';
import { print, warn } from './output';

export async function call(words: readonly string[], overflow: OverflowMode): Promise<void> {
  const { func, args } = parseCall(words);
  const result = tryMathCall(func, toMathArg(args), { overflow });
  if (result.ok) return print(`${result.value}\n`);
  process.exitCode = 1;
  warn(refusal(result.status, func, args).message);
}
