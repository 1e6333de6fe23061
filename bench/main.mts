// Prints the figures of docs/performance.md. `npm run bench -- calls numpy` runs only those parts.
import { execFileSync } from 'node:child_process';
import { availableParallelism, cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { nativeInfo } from 'mathtable';

const FOR_EACH_KERNEL = ['batches', 'numpy'];
const PARTS = [
  ...'calls loaded functions handles batches numpy large scaling tables'.split(' '),
  ...'verdicts verifier sweep pairs search wide-faults decoders many-functions sizes memory'.split(
    ' ',
  ),
];
const wanted = process.argv.length > 2 ? process.argv.slice(2) : PARTS;
if (!wanted.every((part) => PARTS.includes(part))) {
  console.error(`The parts are: ${PARTS.join(', ')}`);
  process.exit(2);
}

const machine = `${cpus()[0]?.model ?? process.arch}, ${availableParallelism()} cores`;
console.log(`${machine}, Node ${process.versions.node}, the ${nativeInfo().kernel} kernel`);

// Extra certificates would add to every start of Node, ours and the peers' alike.
delete process.env.NODE_EXTRA_CA_CERTS;

// A process for each part, so that none inherits another's heap or compiled code.
for (const part of wanted) {
  const script = fileURLToPath(new URL(`${part}.mts`, import.meta.url));
  const { kernel, kernels } = nativeInfo();
  for (const MATHTABLE_KERNEL of FOR_EACH_KERNEL.includes(part) ? kernels : [kernel]) {
    if (FOR_EACH_KERNEL.includes(part)) console.log(`\n# The ${MATHTABLE_KERNEL} kernel`);
    execFileSync(process.execPath, ['--expose-gc', ...process.execArgv, script], {
      stdio: 'inherit',
      env: { ...process.env, MATHTABLE_KERNEL },
    });
  }
}
