import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { cli, root, scratch, temporaryIn } from './run.mjs';

export const examplePath = (name) => join(root, 'examples', name);

/** An example port, with `code` run before each call. */
export function portWith(name, code) {
  const marker = name === 'port.c' ? '  if (!arg || !res)' : '  if (id < 0';
  return readFileSync(examplePath(name), 'utf8').replace(marker, `${code}\n${marker}`);
}

/** The C example, with a wrong result where this holds. `k` and `m` are not in its text. */
export const portWithRareFault = (condition) =>
  portWith(
    'port.c',
    `{ static volatile unsigned salt = 52711;
    const unsigned a = arg->arg.arg2[0], b = arg->arg.arg2[1], k = salt * 3571, m = salt * 419;
    if (arg->argc == 2 && ${condition}) return *res = 0; }`,
  );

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
