// `npm start`: builds, then runs the command line, on the example table if given no arguments.
import './build.mjs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { root } from './compile.mjs';

if (process.argv.length === 2) process.argv.push('run', join(root, 'examples', 'calls.csv'));
process.chdir(process.env.INIT_CWD ?? '.'); // npm has left the folder that the user's paths start from
createRequire(import.meta.url)('../dist/cli/main.js');
