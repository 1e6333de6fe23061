import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { systemReason } from '../core/system-reason';
import * as verifier from '../verify';
import { formatLcov } from '../verify/report/coverage';
import { formatJUnit, formatJUnitError } from '../verify/report/junit';
import { formatText } from '../verify/report/text';
import type { VerifyReport } from '../verify/report/types';
import { Inconclusive } from '../verify/report/verdict';
import type { VerifyOptions } from '../verify/types';
import { clearProgress, print, showProgress, showWaiting } from './output';

export interface VerifyFlags extends VerifyOptions {
  readonly exec?: string;
  readonly json?: boolean;
  readonly junit?: string;
  readonly lcov?: string;
}

function save(path: string, text: string): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  } catch (cause) {
    throw new Error(`cannot write ${path}: ${systemReason(cause)}`, { cause });
  }
}

/** Whatever becomes of this run, an earlier run's green report must not stand for it. */
export function saveNoVerdict(files: readonly string[], flags: VerifyFlags, message: string): void {
  const { junit, lcov, exec, against = [], samples = [], calls = [] } = flags;
  const inputs = [files, against, samples, calls].flat().map((file) => resolve(file));
  for (const [flag, path] of Object.entries({ junit, lcov }))
    if (path !== undefined && inputs.includes(resolve(path)))
      throw new Error(`--${flag} would overwrite ${path}, which is one of the files to check`);
  if (lcov !== undefined) save(lcov, '');
  if (junit !== undefined)
    save(
      junit,
      formatJUnitError(exec ?? (files.join(' ') || 'the addon'), message, process.uptime()),
    );
}

function show(report: VerifyReport, json = false): Promise<void> {
  clearProgress();
  const colour = process.stdout.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  return print(json ? `${JSON.stringify(report, null, 2)}\n` : formatText(report, colour));
}

export async function verify(files: readonly string[], flags: VerifyFlags): Promise<void> {
  const { exec, json, junit, lcov, ...options } = flags;
  saveNoVerdict(files, flags, 'the run did not finish');
  if (exec !== undefined && files.length > 0) throw new Error('give files or --exec, not both');
  const candidate = exec === undefined ? (files.length > 0 ? files : undefined) : { exec };
  const endWaiting = showWaiting('building and loading');
  const onProgress = (done: number, total?: number): void => {
    endWaiting();
    showProgress(done, 'calls', total);
  };
  const saveLcov = (report: VerifyReport): void => {
    if (lcov !== undefined) save(lcov, formatLcov(report));
  };
  const report = await verifier
    .verify(candidate, { ...options, onProgress })
    .finally(endWaiting)
    .catch(async (error: unknown) => {
      saveNoVerdict(files, flags, error instanceof Error ? error.message : String(error));
      if (error instanceof Inconclusive) saveLcov(error.report);
      if (error instanceof Inconclusive && (json || error.report.cases > 0))
        await show(error.report, json).catch(() => undefined);
      throw error;
    });
  process.exitCode = report.ok ? 0 : 1;
  try {
    await show(report, json);
  } finally {
    saveLcov(report);
    if (junit !== undefined) save(junit, formatJUnit(report, process.uptime()));
  }
}
