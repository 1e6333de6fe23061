import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { systemReason } from '../core/system-reason';
import { formatJUnit } from '../verify/report/junit';
import { formatText } from '../verify/report/text';
import type { VerifyOptions } from '../verify/types';
import { runVerifier } from '../verify/run';
import { clearProgress, print, showProgress } from './output';

export interface VerifyFlags extends VerifyOptions {
  readonly exec?: string;
  readonly json?: boolean;
  readonly junit?: string;
}

function save(path: string, text: string): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  } catch (cause) {
    throw new Error(`cannot write ${path}: ${systemReason(cause)}`, { cause });
  }
}

export async function verify(files: readonly string[], flags: VerifyFlags): Promise<void> {
  const { exec, json, junit } = flags;
  if (exec !== undefined && files.length > 0) throw new Error('give files or --exec, not both');
  const candidate = exec === undefined ? (files.length > 0 ? files : undefined) : { exec };
  const onProgress = (done: number): void => {
    showProgress(done, 'cases');
  };
  const report = await runVerifier(candidate, { ...flags, onProgress });
  clearProgress();
  process.exitCode = report.ok ? 0 : 1;
  const colour = process.stdout.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  try {
    await print(json ? `${JSON.stringify(report, null, 2)}\n` : formatText(report, colour));
  } finally {
    if (junit !== undefined) save(junit, formatJUnit(report));
  }
}
