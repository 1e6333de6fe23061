import { tryMathCall } from '../addon/calls';
import { refusal } from '../core/errors';
import { parseCall, toMathArg } from '../core/call-text';
import type { OverflowMode } from '../core/types';
import { print, warn } from './output';

export async function call(words: readonly string[], overflow: OverflowMode): Promise<void> {
  const { func, args } = parseCall(words);
  const result = tryMathCall(func, toMathArg(args), { overflow });
  if (result.ok) return print(`${result.value}\n`);
  process.exitCode = 1;
  warn(refusal(result.status, { func }, args).message);
}
