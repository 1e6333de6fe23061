import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { cli, root, scratch, temporaryIn } from './run.mjs';

export const examplePath = (name) => join(root, 'examples', name);

export const RARE = join(root, 'test', 'verify', 'ports', 'rare.c');
export const RARE_FAULTS = Array.from({ length: 31 }, (_, i) => i + 1);

/** An example port, with `code` run before each call. */
export function portWith(name, code) {
  const marker = name === 'port.c' ? '  if (!arg || !res)' : '  if (id < 0';
  return readFileSync(examplePath(name), 'utf8').replace(marker, `${code}\n${marker}`);
}

/** Runs `mathtable verify --json` among the given files, and checks that it leaves no file behind. */
export function verifyCli(args, files = {}, { env, ...options } = {}) {
  const temporary = scratch();
  const cwd = scratch(files);
  const result = cli(['verify', '--json', ...args], {
    cwd,
    env: { ...temporaryIn(temporary), ...env },
    ...options,
  });
  expect(readdirSync(temporary)).to.eql([]);
  return { ...result, cwd, report: result.stdout && JSON.parse(result.stdout) };
}

export function expectPass({ status, stdout, stderr, report }) {
  expect(status, stdout + stderr).to.equal(0);
  expect(report.ok).to.equal(true);
  return report;
}

export function firstFailure({ status, stderr, report }) {
  expect(status, stderr).to.equal(1);
  return report.failures[0];
}

/** The run took place, so there is a report, but it shows too little for a pass. */
export function expectNoVerdict({ status, stderr, report }, message) {
  expect({ status, ok: report.ok }, stderr).to.eql({ status: 2, ok: false });
  expect(stderr).to.contain(report.noVerdict).and.match(message);
}

export function expectCannotRun({ status, stdout, stderr }, message) {
  expect({ status, stdout }).to.eql({ status: 2, stdout: '' });
  expect(stderr).to.match(message);
}
