// Loads TypeScript's compiler. scripts/build.mjs says why it is packed. To unpack and parse it takes
// longer than all else in a replay, so the cache keeps its text and V8's bytecode.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Script } from 'node:vm';
import { brotliDecompressSync } from 'node:zlib';
import type * as TypeScript from 'typescript';
import { readCache, sha256, writeCache } from '../../../toolchain/cache';

const PACKED = join(__dirname, '../../../typescript/typescript.js.br');

let compiler: typeof TypeScript | undefined;
let save: (() => void) | undefined;

export function typescript(): typeof TypeScript {
  if (compiler) return compiler;
  const packed = readFileSync(PACKED);
  const textKey = sha256('typescript', packed).toString('hex');
  const codeKey = [textKey, process.arch, process.versions.v8, process.version].join();
  const [cachedText, cachedData] = [readCache(textKey), readCache(codeKey)];
  const text = cachedText ?? brotliDecompressSync(packed);
  const wrapped = `(module, require, __filename, __dirname) => {${text.toString()}\n}`;
  const script = new Script(wrapped, { filename: PACKED, cachedData });
  const module = { exports: {} as typeof TypeScript };
  const run = script.runInThisContext() as (...scope: unknown[]) => void;
  run(module, require, PACKED, dirname(PACKED));
  save = () => {
    if (!cachedText) writeCache(textKey, text);
    if (!cachedData || script.cachedDataRejected) writeCache(codeKey, script.createCachedData());
  };
  return (compiler = module.exports);
}

/** For after a file has been compiled, since V8 makes bytecode only of the functions that have run. */
export function saveCompiler(): void {
  save?.();
  save = undefined;
}
