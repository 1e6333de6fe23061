// A process that cleans up after a verifier that could not: one that was killed, or that ran in a
// worker or under Jest, where signals do not reach it. Each line of input lists the live process
// groups, and the input ends when the verifier does.
import { readFileSync, rmSync } from 'node:fs';
import { attempt } from '../core/attempt';

const groups = readFileSync(0, 'utf8').split('\n').at(-2) ?? '';
for (const group of groups.split(' ').filter(Boolean))
  attempt(() => process.kill(-Number(group), 'SIGKILL')); // it may have ended already
rmSync(process.argv[2] as string, { recursive: true, force: true, maxRetries: 10 });
