import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { expect } from 'chai';
import { CLI, isPosix, root, scratch, temporaryIn } from '../support/run.mjs';
import { verifyCli } from '../support/verify.mjs';

const EXEC = `"${process.execPath}" stubborn.cjs`;
const FILES = {
  // It starts a child of its own, which ignores signals, and both stay for a minute.
  'stubborn.cjs': `
    const fs = require('node:fs');
    for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => {});
    setTimeout(() => {}, 60_000);
    if (process.argv[2]) fs.writeFileSync('new', String(process.pid)), fs.renameSync('new', 'pid');
    else require('node:child_process').spawn(process.execPath, [__filename, 'child'], { detached: ${!isPosix} });
    if (!process.argv[2]) for (; !fs.existsSync('pid'); ) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
    console.log('0 3');`,
  'worker.cjs': `
    const { isMainThread, Worker } = require('node:worker_threads');
    if (isMainThread) new Worker(__filename);
    else require(${JSON.stringify(join(root, 'dist/verify'))}).verify({ exec: ${JSON.stringify(EXEC)} }, { timeout: 60 });`,
};

function isAlive(pid) {
  try {
    process.kill(pid, 0);
    return process.platform !== 'linux' || !/\) Z/.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

async function until(condition) {
  for (let tries = 0; !condition(); tries++) {
    expect(tries, String(condition)).to.be.below(1000);
    await setTimeout(20);
  }
}

const pidIn = (cwd) => Number(readFileSync(join(cwd, 'pid'), 'utf8'));

describe('verify leaves no process and no file behind', () => {
  it('after a timeout', async () => {
    const { cwd, status } = verifyCli(
      ['--exec', EXEC, '--timeout', isPosix ? '2' : '6', '--case', 'ADD 1 2'],
      FILES,
    );
    expect(status).to.equal(1);
    await until(() => !isAlive(pidIn(cwd)));
  });

  const command = [CLI, 'verify', '--exec', EXEC, '--timeout', '60'];
  const ENDINGS = [
    ['SIGINT', command],
    ['SIGTERM', command],
    ['SIGKILL', command],
    ['SIGINT', ['worker.cjs']],
  ];
  for (const [signal, args] of ENDINGS) {
    it(`after ${signal}${args === command ? '' : ', in a worker'}`, async () => {
      const [cwd, temporary] = [scratch(FILES), scratch()];
      const child = spawn(process.execPath, args, {
        cwd,
        env: { ...process.env, ...temporaryIn(temporary) },
      });
      await until(() => existsSync(join(cwd, 'pid')));
      expect(isAlive(pidIn(cwd))).to.equal(true);
      child.kill(signal);
      expect(await once(child, 'exit')).to.eql([null, signal]);
      const canCleanUpItself = isPosix && args === command && signal !== 'SIGKILL';
      if (canCleanUpItself) expect(readdirSync(temporary)).to.eql([]);
      await until(() => !isAlive(pidIn(cwd)) && readdirSync(temporary).length === 0);
    });
  }
});
