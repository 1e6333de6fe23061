import { require } from './api.mjs';

const { readTable } = require('./dist/table/read.js');

function* inChunks(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

/** Each row as its id, its operands and its other cells. */
export async function read(input, { chunk = 65536, warn = () => {}, encoding } = {}) {
  const bytes = input.next ? input : inChunks(Buffer.from(input), chunk);
  const all = [];
  for await (const rows of readTable({ name: 't.csv', bytes, warn, encoding })) {
    const width = rows.otherNames.length;
    for (let row = 0; row < rows.count; row++) {
      all.push([
        rows.funcs[row],
        ...rows.argsAt(row),
        ...rows.others.slice(row * width, (row + 1) * width),
      ]);
    }
  }
  return all;
}
