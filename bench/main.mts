// Prints the figures of docs/performance.md. `npm run bench -- calls numpy` runs only those parts.
import { execFileSync } from 'node:child_process';
import { availableParallelism, cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { nativeInfo } from 'mathtable';

const PARTS = ['calls', 'batches', 'numpy', 'large', 'scaling', 'tables', 'verifier', 'memory'];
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
  execFileSync(process.execPath, ['--expose-gc', ...process.execArgv, script], {
    stdio: 'inherit',
  });
}
