// Calls the legacy C from TypeScript. It takes the library's path, or uses the one that node-gyp built.
import { loadTable, MathFunc } from 'mathtable';

const MOD = 4;
const legacy = loadTable(process.argv[2] ?? new URL('build/Release/legacy.node', import.meta.url));

console.log('slope:', legacy.slope(0, 0, 2, 1));
console.log('7 mod 3:', legacy.mathCall(MOD, { argc: 2, arg2: [7, 3] }));

const status = new Int8Array(3);
const runs = Int32Array.of(4, 0, 3);
const slopes = legacy.mathBatch(MathFunc.SLOPE, { argc: 4, arg4: [0, 0, runs, 10] }, { status });
console.log('slopes:', slopes.join(), 'statuses:', status.join());
