// Puts this platform's binary into prebuilds/, for `npm pack`.
import './build.mjs';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './run.mjs';

const { PREBUILT } = await import('../dist/addon/binary.js');
cpSync(join(root, 'build/Release/mathtable.node'), PREBUILT);
