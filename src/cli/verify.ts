import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, relative } from 'node:path';
import { systemReason } from '../core/system-reason';
import { formatJUnit } from '../verify/report/junit';
import { formatText } from '../verify/report/text';
import type { VerifyOptions } from '../verify/options';
import { runVerifier } from '../verify/run';
import { clearProgress, print, showProgress } from './output';

export interface VerifyFlags extends VerifyOptions {
  readonly exec?: string;
  readonly json?: boolean;
  readonly junit?: string;
}

/** A replay command must work where it is pasted, and only a global `mathtable` is on the PATH. */
function ownCommand(): string[] {
  const { npm_lifecycle_event, npm_package_name, npm_config_local_prefix: root } = process.env;
  const script = process.argv[1] ?? '';
  if (script.endsWith('node_modules/.bin/mathtable')) return [relative('.', script)];
  if (npm_lifecycle_event !== 'start' || npm_package_name !== 'mathtable') return ['mathtable'];
  const prefix = root && root !== process.cwd() ? ['--prefix', root] : [];
  return ['npm', ...prefix, 'start', '--silent', '--'];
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
  const report = await runVerifier(candidate, { ...flags, onProgress }, ownCommand());
  clearProgress();
  process.exitCode = report.ok ? 0 : 1;
  const colour = process.stdout.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  try {
    await print(json ? `${JSON.stringify(report, null, 2)}\n` : formatText(report, colour));
  } finally {
    if (junit !== undefined) save(junit, formatJUnit(report));
  }
}
