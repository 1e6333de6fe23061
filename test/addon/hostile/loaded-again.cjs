const assert = require('node:assert');
const { readFileSync } = require('node:fs');
const { createRequire } = require('node:module');
const { dirname } = require('node:path');
const vm = require('node:vm');

const copies = Array.from({ length: 20 }, () => {
  for (const path of Object.keys(require.cache)) delete require.cache[path];
  return require('mathtable');
});
copies.splice(5, 10);
global.gc();

/** Runs the library's own files inside a context, as Jest does. */
function loadIn(context, path, cache = new Map()) {
  if (cache.has(path)) return cache.get(path).exports;
  const module = { exports: {} };
  cache.set(path, module);
  const outer = createRequire(path);
  const inner = (name) =>
    name.startsWith('.') ? loadIn(context, outer.resolve(name), cache) : outer(name);
  const names = ['module', 'exports', 'require', '__filename', '__dirname'];
  const body = vm.compileFunction(readFileSync(path, 'utf8'), names, { parsingContext: context });
  body(module, module.exports, inner, path, dirname(path));
  return module.exports;
}
copies.push(loadIn(vm.createContext({ process }), require.resolve('mathtable')));

for (const [i, { add, mathBatch }] of copies.entries()) {
  assert.equal(add(i, 1), i + 1);
  assert.deepEqual([...mathBatch(2, { argc: 2, arg2: [Int32Array.of(1, 2), i] })], [i, 2 * i]);
  const all = new Int32Array(3);
  const overlapping = () =>
    mathBatch(0, { argc: 2, arg2: [all.subarray(1), 1] }, { out: all.subarray(0, 2) });
  assert.throws(overlapping, /overlaps/);
}
console.log('survived');
